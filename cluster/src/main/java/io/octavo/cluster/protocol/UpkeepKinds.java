package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Contents.BLOB;
import static io.octavo.cluster.protocol.Contents.BLOB_ID;
import static io.octavo.cluster.protocol.Contents.POSITION;
import static io.octavo.cluster.protocol.Contents.RESERVATION;
import static io.octavo.cluster.protocol.Contents.STORED;
import static io.octavo.cluster.protocol.Contents.TABLET;
import static io.octavo.cluster.protocol.Values.BUCKET_ID;
import static io.octavo.cluster.protocol.Values.DONE;
import static io.octavo.cluster.protocol.Values.VERSION_ID;
import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.COUNT;
import static io.octavo.cluster.wire.Format.FLAG;
import static io.octavo.cluster.wire.Format.TEXT;

import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.keyed.FindLosses;
import io.octavo.cluster.keyed.FindLosses.Suspect;
import io.octavo.cluster.ledger.Statement;
import io.octavo.cluster.loan.LoanRequests.Ask;
import io.octavo.cluster.loan.LoanRequests.Lend;
import io.octavo.cluster.loan.LoanRequests.Return;
import io.octavo.cluster.request.ContentRequests.ListLost;
import io.octavo.cluster.request.OwnerRequests.Barrier;
import io.octavo.cluster.request.OwnerRequests.Generation;
import io.octavo.cluster.request.OwnerRequests.HasJournal;
import io.octavo.cluster.request.OwnerRequests.Live;
import io.octavo.cluster.request.OwnerRequests.MoveJournal;
import io.octavo.cluster.request.OwnerRequests.Report;
import io.octavo.cluster.split.Bequeath;
import io.octavo.cluster.split.Bequest;
import io.octavo.cluster.split.Settled;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;

/** The requests of splits, loans and healing: codes 128 to 159. */
final class UpkeepKinds {
    private static final Format<Statement> STATEMENT = Records.of(
            Statement::new, POSITION.field(Statement::barrier), BLOB_ID.list().field(Statement::unheld));
    private static final Format<Mutation> MUTATION =
            Records.of(Mutation::new, BYTES.field(Mutation::key), BYTES.orNull(Mutation::value));
    private static final Format<Manifest> MANIFEST = Records.of(Manifest::decode, BYTES.field(Manifest::encode));
    private static final Format<Bequest> BEQUEST = Records.of(
            Bequest::new, MANIFEST.field(Bequest::manifest), MUTATION.list().field(Bequest::first));
    private static final Format<Channel> CHANNEL = Records.of(Channel::new, COUNT.field(Channel::number));
    private static final Format<GroupId> GROUP = Records.of(GroupId::new, COUNT.field(GroupId::value));
    private static final Format<BlobOwner.Live> LIVE = Records.of(
            BlobOwner.Live::new,
            BLOB.list().field(BlobOwner.Live::blobs),
            BLOB_ID.set().field(BlobOwner.Live::lost),
            BLOB_ID.field(BlobOwner.Live::end));
    private static final Format<Suspect> SUSPECT = Records.of(
            Suspect::new,
            TEXT.field(Suspect::key),
            VERSION_ID.orNull(Suspect::version),
            FLAG.field(Suspect::latest),
            STORED.list().field(Suspect::slices));
    private static final Format<FindLosses.Page> SUSPECTS = Records.of(
            FindLosses.Page::new, SUSPECT.list().field(FindLosses.Page::suspects), BYTES.orNull(FindLosses.Page::next));

    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(
                    128,
                    Bequeath.class,
                    Records.of(
                            Bequeath::new,
                            TABLET.field(Bequeath::tablet),
                            TABLET.field(Bequeath::child),
                            BYTES.field(Bequeath::start)),
                    BEQUEST),
            new Kind<>(
                    129,
                    Settled.class,
                    Records.of(Settled::new, TABLET.field(Settled::tablet), TABLET.field(Settled::child)),
                    DONE),
            new Kind<>(
                    130,
                    Lend.class,
                    Records.of(
                            Lend::new,
                            TABLET.field(Lend::tablet),
                            RESERVATION.field(Lend::under),
                            BLOB.list().field(Lend::blobs)),
                    DONE),
            new Kind<>(
                    131,
                    Return.class,
                    Records.of(
                            Return::new,
                            TABLET.field(Return::tablet),
                            TABLET.field(Return::borrower),
                            STATEMENT.field(Return::statement)),
                    BLOB_ID.list()),
            new Kind<>(
                    132,
                    Ask.class,
                    Records.of(
                            Ask::new, TABLET.field(Ask::tablet), BLOB_ID.list().field(Ask::blobs)),
                    STATEMENT),
            new Kind<>(133, Generation.class, Records.of(Generation::new, TABLET.field(Generation::tablet)), COUNT),
            new Kind<>(
                    134,
                    Barrier.class,
                    Records.of(Barrier::new, TABLET.field(Barrier::tablet), CHANNEL.field(Barrier::channel)),
                    POSITION),
            new Kind<>(
                    135,
                    Live.class,
                    Records.of(
                            Live::new, TABLET.field(Live::tablet), BLOB_ID.field(Live::from), BLOB_ID.field(Live::to)),
                    LIVE),
            new Kind<>(
                    136,
                    Report.class,
                    Records.of(
                            Report::new,
                            TABLET.field(Report::tablet),
                            BLOB_ID.field(Report::blob),
                            FLAG.field(Report::lost)),
                    DONE),
            new Kind<>(
                    137,
                    HasJournal.class,
                    Records.of(HasJournal::new, TABLET.field(HasJournal::tablet), GROUP.field(HasJournal::group)),
                    FLAG),
            new Kind<>(
                    138,
                    MoveJournal.class,
                    Records.of(MoveJournal::new, TABLET.field(MoveJournal::tablet), GROUP.field(MoveJournal::group)),
                    DONE),
            new Kind<>(
                    139,
                    ListLost.class,
                    Records.of(ListLost::new, TABLET.field(ListLost::tablet), BLOB_ID.orNull(ListLost::after)),
                    BLOB_ID.list()),
            new Kind<>(
                    140,
                    FindLosses.class,
                    Records.of(
                            FindLosses::new,
                            BUCKET_ID.field(FindLosses::bucket),
                            FLAG.field(FindLosses::uploadParts),
                            TABLET.list().field(FindLosses::ownersWithLosses),
                            BYTES.orNull(FindLosses::from)),
                    SUSPECTS));

    private UpkeepKinds() {}
}
