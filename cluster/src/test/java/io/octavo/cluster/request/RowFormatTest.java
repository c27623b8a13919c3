package io.octavo.cluster.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.Slice;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.journal.Entry;
import io.octavo.cluster.model.AccessKey;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Checksum;
import io.octavo.cluster.model.ChecksumAlgorithm;
import io.octavo.cluster.model.ChecksumPlan;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.UserId;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.MemoryAuthority;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    private static final ChecksumPlan PLAN = new ChecksumPlan(ChecksumAlgorithm.SHA256, true);

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private Tablet tablet;
    private ContentTablet contents;

    @BeforeEach
    void boot(@TempDir Path folder) {
        BlobStore blobs = new MemoryGroup(Species.NONE, scheduler).store();
        TabletServices services = new TabletServices(
                new MemoryAuthority(), blobs, new MemoryTables(), scheduler, () -> folder, CheckpointPolicy.DEFAULT);
        tablet = scheduler.await(Tablet.boot(services, new TabletId(2)));
        contents = new ContentTablet(tablet, blobs, scheduler, ContentPolicy.DEFAULT);
    }

    @Test
    void opensVersion1() throws IOException {
        load(Entry.decode(Bytes.wrap(Files.readAllBytes(Path.of("src/test/resources/golden/rows-v1.bin")))));

        assertThat(run(new KeyRequests.Find("key"))).contains(new AccessKey("key", "secret", UserId.ROOT));
        assertThat(run(new BucketRequests.Find("bucket")).orElseThrow().settings())
                .containsEntry(BucketSetting.CORS, Bytes.utf8("rules"));
        assertThat(run(new BucketRequests.Create("next", UserId.ROOT, "")).id()).isEqualTo(new BucketId(2));
        assertThat(run(new ClosingRequests.ListUnfinished()))
                .containsExactly(new ClosingRequests.Closed(new BucketId(9), "closed"));
        assertThatThrownBy(() -> run(new ClosingRequests.Close(BUCKET, "bucket")))
                .hasMessage("BUCKET_NOT_EMPTY");

        ObjectRequests.OpenObject small =
                run(new ObjectRequests.Open(name("small"))).orElseThrow();
        assertThat(small.info().attributes()).isEqualTo(ATTRIBUTES);
        assertThat(small.info().digests()).isEqualTo(DIGESTS);
        assertThat(small.content().slices())
                .singleElement()
                .isInstanceOfSatisfying(
                        Slice.Stored.class,
                        slice -> assertThat(List.of(slice.offset(), slice.length()))
                                .containsExactly(4, 5));

        ObjectRequests.OpenObject large =
                run(new ObjectRequests.Open(name("large"))).orElseThrow();
        assertThat(run(new ObjectRequests.Parts(name("large"), large.info())))
                .extracting(UploadPart::size)
                .containsExactly(600L);
        assertThat(run(new ContentRequests.Resolve(
                        large.content().hold(), large.content().sequence(), 50, 600)))
                .extracting(Slice::length)
                .containsExactly(50, 100, 100, 100, 100, 100);

        assertThat(run(new UploadRequests.Get(name("unfinished"), "id")).checksum())
                .isEqualTo(PLAN);
        assertThat(run(new UploadRequests.Parts(name("unfinished"), "id", 0, 10)))
                .extracting(UploadPart::number)
                .containsExactly(3);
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
