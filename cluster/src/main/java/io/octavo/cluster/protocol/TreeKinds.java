package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Contents.CONTENT;
import static io.octavo.cluster.protocol.Contents.OPENED;
import static io.octavo.cluster.protocol.Contents.TABLET;
import static io.octavo.cluster.protocol.Values.BUCKET_ID;
import static io.octavo.cluster.protocol.Values.DONE;
import static io.octavo.cluster.protocol.Values.INFO;
import static io.octavo.cluster.protocol.Values.NAME;
import static io.octavo.cluster.protocol.Values.VERSION_ID;
import static io.octavo.cluster.wire.Format.BYTES;

import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.BackfillRequests.Advance;
import io.octavo.cluster.keyed.BackfillRequests.Backfill;
import io.octavo.cluster.keyed.BackfillRequests.Begin;
import io.octavo.cluster.keyed.BackfillRequests.Find;
import io.octavo.cluster.keyed.BackfillRequests.Page;
import io.octavo.cluster.keyed.TreeJob;
import io.octavo.cluster.keyed.TreeRequests.Enqueue;
import io.octavo.cluster.keyed.TreeRequests.Extend;
import io.octavo.cluster.keyed.TreeRequests.Finish;
import io.octavo.cluster.keyed.TreeRequests.ListWork;
import io.octavo.cluster.keyed.TreeRequests.Open;
import io.octavo.cluster.keyed.TreeRequests.PutHashed;
import io.octavo.cluster.keyed.TreeRequests.Work;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import java.util.List;

/** The requests about the BLAKE3 trees of verified buckets: codes 160 to 171. */
final class TreeKinds {
    private static final Format<Hash> HASH = new Format<>(Hash::encode, Hash::decode);
    private static final Format<Verity> VERITY = new Format<>(Verity::encode, Verity::decode);
    private static final Format<Frontier> FRONTIER = new Format<>(Frontier::encode, Frontier::decode);
    private static final Format<TreeJob> JOB = new Format<>(TreeJob::encode, TreeJob::decode);
    private static final Format<Backfill> BACKFILL = new Format<>(Backfill::encode, Backfill::decode);
    private static final Format<Enqueue> ENQUEUE = Records.of(
            Enqueue::new, NAME.field(Enqueue::name), VERSION_ID.field(Enqueue::version), VERITY.orNull(Enqueue::seen));
    private static final Format<Work> WORK = Records.of(
            Work::new, JOB.list().field(Work::jobs), BACKFILL.list().field(Work::backfills), BYTES.orNull(Work::next));
    private static final Format<Page> PAGE =
            Records.of(Page::new, ENQUEUE.list().field(Page::wanted), BYTES.orNull(Page::next));

    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(
                    160,
                    PutHashed.class,
                    Records.of(
                            PutHashed::new,
                            ObjectKinds.PUT.field(PutHashed::put),
                            HASH.field(PutHashed::root),
                            BYTES.field(PutHashed::tree)),
                    INFO),
            new Kind<>(
                    161,
                    Open.class,
                    Records.of(
                            Open::new, NAME.field(Open::name), VERSION_ID.field(Open::version), HASH.field(Open::root)),
                    OPENED.optional()),
            new Kind<>(162, Enqueue.class, ENQUEUE, DONE),
            new Kind<>(
                    163,
                    Extend.class,
                    Records.of(
                            Extend::new,
                            JOB.field(Extend::seen),
                            CONTENT.field(Extend::content),
                            FRONTIER.field(Extend::reached)),
                    DONE),
            new Kind<>(
                    164,
                    Finish.class,
                    Records.of(
                            Finish::new,
                            JOB.field(Finish::seen),
                            CONTENT.field(Finish::content),
                            HASH.field(Finish::root)),
                    DONE),
            new Kind<>(
                    165,
                    ListWork.class,
                    Records.of(ListWork::new, TABLET.field(ListWork::tablet), BYTES.orNull(ListWork::from)),
                    WORK),
            new Kind<>(166, Begin.class, Records.of(Begin::new, BUCKET_ID.field(Begin::bucket)), DONE),
            new Kind<>(167, Find.class, Records.of(Find::new, BACKFILL.field(Find::backfill)), PAGE),
            new Kind<>(
                    168,
                    Advance.class,
                    Records.of(Advance::new, BACKFILL.field(Advance::seen), BYTES.orNull(Advance::next)),
                    DONE));

    private TreeKinds() {}
}
