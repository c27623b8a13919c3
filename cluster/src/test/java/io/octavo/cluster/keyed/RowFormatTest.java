package io.octavo.cluster.keyed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.Grant;
import io.octavo.cluster.account.User;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.background.Background;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.NoLenders;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.decree.AuthorityRequests;
import io.octavo.cluster.decree.Unfinished;
import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.journal.Entry;
import io.octavo.cluster.ledger.Debts;
import io.octavo.cluster.ledger.Loans;
import io.octavo.cluster.ledger.Reservations;
import io.octavo.cluster.lock.DefaultRetention;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.lock.Retention;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.request.BucketRequests;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.KeyRequests;
import io.octavo.cluster.request.MasterKeyRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.UserRequests;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.MasterKey;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.MemoryAuthority;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.usage.Decree;
import io.octavo.cluster.usage.Usage;
import io.octavo.cluster.version.BucketRules;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.table.Mutation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The golden file is a journal entry that sets rows of every table. */
class RowFormatTest {
    private static final BucketId BUCKET = new BucketId(1);
    private static final Attributes ATTRIBUTES = new Attributes(
            UserId.ROOT,
            List.of(new Attributes.Field("content-type", "text/plain")),
            List.of(new Attributes.Field("colour", "grün")));
    private static final Digests DIGESTS =
            new Digests("etag", new Checksum(ChecksumAlgorithm.CRC32, Bytes.utf8("1234"), 0));
    private static final Attributes GUARDED = new Attributes(
            new UserId("id"),
            List.of(),
            List.of(),
            List.of(new Attributes.Field("tag", "value")),
            List.of(Grant.toGroup(Grant.Grantee.ALL_USERS, Grant.Right.READ)),
            new Lock(
                    new Retention(Retention.Mode.COMPLIANCE, Instant.parse("2100-01-01T00:00:00Z")), Lock.LegalHold.ON),
            new Encryption(
                    Encryption.Scheme.KMS, "master", Bytes.utf8("wrapped"), List.of(new Encryption.Run(0, 1, 0))));
    private static final BucketId VERSIONED = new BucketId(7);
    private static final BucketRules RULES = new BucketRules(
            BucketRules.Versioning.ENABLED,
            true,
            new DefaultRetention(Retention.Mode.GOVERNANCE, 0, 2),
            OptionalLong.of(1000),
            false,
            null);
    private static final User USER =
            new User(new UserId("id"), "name", "Shown", "name@example.com", true, Bytes.utf8("{}"));
    private static final MasterKey MASTER_KEY = new MasterKey("master", Instant.EPOCH, Bytes.utf8("secret"));
    private static final ChecksumPlan PLAN = new ChecksumPlan(ChecksumAlgorithm.SHA256, true);

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private Tablet tablet;
    private ContentTablet contents;

    @BeforeEach
    void boot(@TempDir Path folder) {
        BlobStore blobs = new MemoryGroup(Species.NONE, scheduler).store();
        TabletServices services = new TabletServices(
                new MemoryAuthority(),
                blobs,
                new MemoryTables(),
                new Background(scheduler),
                () -> folder,
                CheckpointPolicy.DEFAULT);
        tablet = scheduler.await(Tablet.boot(services, new TabletId(2)));
        contents = new ContentTablet(tablet, blobs, new NoLenders(), services.background(), ContentPolicy.DEFAULT);
    }

    @Test
    void opensVersion1() throws IOException {
        loadGolden();

        assertThat(run(new KeyRequests.Find("key"))).contains(new AccessKey("key", "secret", UserId.ROOT));
        assertThat(run(new BucketRequests.Find("bucket")).orElseThrow().settings())
                .containsEntry(BucketSetting.CORS, Bytes.utf8("rules"));
        assertThat(run(new BucketRequests.Create("next", UserId.ROOT, "", Map.of(), null))
                        .id())
                .isEqualTo(new BucketId(2));
        assertThat(run(new AuthorityRequests.ListUnfinished(tablet.id())))
                .containsExactly(new Unfinished(new BucketId(9), "closed", 1));
        assertThat(run(new AuthorityRequests.Read(new BucketId(9))).decree())
                .isEqualTo(new Decree(1, BucketRules.NONE, Decree.Standing.CLOSED));
        assertThatThrownBy(() -> run(new AuthorityRequests.BeginClosing(BUCKET, "bucket")))
                .hasMessage("BUCKET_NOT_EMPTY");

        ObjectRequests.OpenObject small =
                run(new ObjectRequests.Open(name("small"), null)).orElseThrow();
        assertThat(small.info().attributes()).isEqualTo(ATTRIBUTES);
        assertThat(small.info().digests()).isEqualTo(DIGESTS);
        assertThat(small.content().slices())
                .singleElement()
                .isInstanceOfSatisfying(
                        Slice.Stored.class,
                        slice -> assertThat(List.of(slice.offset(), slice.length()))
                                .containsExactly(4, 5));

        ObjectRequests.OpenObject large =
                run(new ObjectRequests.Open(name("large"), null)).orElseThrow();
        assertThat(run(new ObjectRequests.Parts(name("large"), large.info())))
                .extracting(UploadPart::size)
                .containsExactly(600L);
        assertThat(run(new UploadRequests.Asked(name("large"), large.info().uploadId())))
                .containsExactly(new Attributes.Field("x-amz-acl", "private"));
        assertThat(run(new ContentRequests.Resolve(
                                name("large"),
                                large.content().hold(),
                                large.content().sequence(),
                                50,
                                600))
                        .slices())
                .extracting(Slice::length)
                .containsExactly(50, 100, 100, 100, 100, 100);

        assertThat(run(new UploadRequests.Get(name("unfinished"), "id")).checksum())
                .isEqualTo(PLAN);
        assertThat(run(new UploadRequests.Parts(name("unfinished"), "id", 0, 10)))
                .extracting(UploadPart::number)
                .containsExactly(3);
    }

    @Test
    void opensTheHistoryOfVersion1() throws IOException {
        loadGolden();

        ObjectName name = new ObjectName(VERSIONED, "key");
        List<ObjectSummary> versions = run(new ObjectRequests.ListVersions(
                        Points.first(VERSIONED), new ListQuery("", "", "", 10), null))
                .entries();
        assertThat(versions)
                .map(version -> List.of(
                        version.latest(),
                        version.version().named(),
                        version.version().deleteMarker()))
                .containsExactly(List.of(true, true, true), List.of(false, true, false), List.of(false, false, false));
        assertThat(run(new ObjectRequests.Head(name, versions.get(1).version().id()))
                        .orElseThrow()
                        .attributes())
                .isEqualTo(GUARDED);
        assertThat(run(new ObjectRequests.Head(name, VersionId.NULL))
                        .orElseThrow()
                        .attributes())
                .isEqualTo(ATTRIBUTES);
        Usage usage = tablet.read(rows -> Usage.of(rows, VERSIONED));
        assertThat(usage)
                .isEqualTo(new Usage(
                        3, 0, usage.lastStamp(), new Decree(3, RULES, Decree.Standing.OPEN), OptionalLong.of(500)));
    }

    @Test
    void opensTheSplitAndTheLoansOfVersion1() throws IOException {
        loadGolden();
        Bytes border = Points.first(new BucketId(100));
        TabletId other = new TabletId(4);
        BlobId lent = new Reservation(tablet.id(), new Position(1, 800)).blob(0, 70);
        BlobId owed = new Reservation(other, new Position(5, 7)).blob(0, 80);

        tablet.read(rows -> {
            assertThat(KeyRange.of(rows)).isEqualTo(new KeyRange(Points.first(BUCKET), border));
            assertThat(Split.of(rows))
                    .contains(new Split(
                            Split.Stage.BEQUEATHED,
                            new TabletId(3),
                            new KeyRange(border, KeyRange.ALL.end()),
                            List.of(new Mutation(Bytes.utf8("key"), Bytes.utf8("value")))));
            assertThat(Reservations.between(rows, tablet.id(), Position.FIRST, Position.LAST, 9))
                    .containsExactly(new Position(1, 900));
            assertThat(Loans.list(rows, tablet.id(), null, 9))
                    .containsExactly(new Loans.Loan(lent, other, new Position(5, 6)));
            return assertThat(Debts.list(rows, null, 9))
                    .extracting(Debts.Debt::blob)
                    .containsExactly(owed);
        });
    }

    @Test
    void opensTheUsersAndTheKeyringOfVersion1() throws IOException {
        loadGolden();

        assertThat(run(new UserRequests.ListAll())).containsExactly(USER);
        assertThat(run(new MasterKeyRequests.Find("master"))).contains(MASTER_KEY);
        User namesake = new User(new UserId("gone"), "gone", "", "", true, null);
        assertThat(run(new UserRequests.Add(namesake, false, "other-key", "secret"))
                        .id())
                .isEqualTo(new UserId("gone-2"));
    }

    private void loadGolden() throws IOException {
        load(Entry.decode(Bytes.wrap(Files.readAllBytes(Path.of("src/test/resources/golden/rows-v1.bin")))));
    }

    private void load(Entry entry) {
        scheduler.await(tablet.change(change -> {
            entry.mutations().forEach(row -> change.put(row.key(), row.value()));
            return entry;
        }));
    }

    private <R> R run(Request<R> request) {
        return scheduler.await(request.run(contents));
    }

    private static ObjectName name(String key) {
        return new ObjectName(BUCKET, key);
    }
}
