package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.loan.LoanRequests;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uploads, downloads and copies that meet a split, a failover or a gateway that has died. */
class TransferTest {
    private static final int LARGE = 300_000;
    private static final Duration LAPSE = ContentTablet.RENEWAL_INTERVAL.multipliedBy(5);

    private final Bytes bytes = randomBytes(new Random(1), LARGE);
    private CatalogRig rig;

    @BeforeEach
    void start(@TempDir Path folder) {
        rig = CatalogRig.simulated(folder);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void anUploadOutlivesFailoversAndAnyTime() {
        try (Draft draft = halfWritten("key")) {
            rig.failOver();
            rig.runFor(LAPSE.multipliedBy(2));
            draft.write(bytes);
            rig.failOver();
            commit(draft);
        }

        assertThat(rig.get("key")).contains(Bytes.concat(List.of(bytes, bytes)));
    }

    @Test
    void anUploadWhoseGatewayFallsSilentLapsesAndLetsTheBarrierPass() {
        try (Draft draft = halfWritten("key")) {
            BlobId blob = rig.dataBlobs().getFirst();
            assertThat(barrierOf(blob.tablet())).isEqualTo(blob.position());

            rig.loses = ContentRequests.Renew.class::isInstance;
            rig.runFor(LAPSE);
            assertThat(barrierOf(blob.tablet())).isGreaterThan(blob.position());

            rig.failOver();
            assertThatThrownBy(() -> commit(draft)).hasMessageContaining("lapsed");
        }
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void anUploadFollowsItsKeyIntoTheChild() {
        try (Draft kept = halfWritten("x");
                Draft refused = halfWritten("y")) {
            rig.split("m");
            kept.write(bytes);
            commit(kept);
            assertThatThrownBy(() -> rig.objects()
                            .put(
                                    refused,
                                    CatalogRig.ATTRIBUTES,
                                    CatalogRig.digests(bytes),
                                    new Condition.Matches(List.of())))
                    .hasMessage("NO_SUCH_KEY");
        }
        rig.awaitDataBytes(2 * LARGE, 2 * LARGE);
        rig.runFor(LAPSE);
        assertThat(rig.get("x")).contains(Bytes.concat(List.of(bytes, bytes)));

        rig.delete("x");
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void aCopyToAnotherTabletSharesBlobsAndOutlivesItsSource() {
        List.of("m", "x").forEach(rig::split);
        rig.put("m", bytes);
        rig.copy("m", 0, LARGE, "z");
        rig.delete("m");
        rig.copy("z", 0, LARGE, "a");
        assertThat(rig.dataBlobs()).hasSize(1);

        rig.delete("z");
        rig.runFor(LAPSE);
        assertThat(rig.get("a")).contains(bytes);

        rig.delete("a");
        rig.awaitDataBytes(0, 0);
    }

    @Test
    void aLateReturnDoesNotEndALoanThatHasBeenTakenAgain() {
        rig.split("m");
        rig.put("a", bytes);
        rig.copy("a", 0, LARGE, "z");
        List<Request<?>> late = new ArrayList<>();
        rig.loses = request -> request instanceof LoanRequests.Return && late.add(request);
        rig.delete("z");
        rig.await(() -> !late.isEmpty());
        rig.loses = _ -> false;

        rig.copy("a", 0, LARGE, "z");
        late.forEach(rig.tablets.link()::call);
        rig.delete("a");
        rig.runFor(Duration.ofSeconds(5));

        assertThat(rig.get("z")).contains(bytes);
    }

    @Test
    void anAuditFindsALoanThatWasNeverUsed() {
        rig.split("m");
        rig.put("a", bytes);
        BlobId blob = rig.dataBlobs().getFirst();
        TabletLink link = rig.tablets.link();
        Reservation under = link.call(new ContentRequests.Reserve(rig.name("z")));
        link.call(new LoanRequests.Lend(blob.tablet(), under, List.of(new BlobRef(blob, MemoryGroup.ID))));

        rig.delete("a");
        rig.runFor(Duration.ofSeconds(40));
        assertThat(rig.dataBlobs()).as("while the commit may still come").containsExactly(blob);

        rig.awaitDataBytes(0, 0);
    }

    @Test
    void aDownloadGoesOnThroughASplitAndAFailover() {
        rig.put("part", bytes);
        try (Download part = rig.objects().open(rig.name("part"), null).orElseThrow();
                Draft paged = rig.objects().draft(rig.name("z"), 9L * LARGE)) {
            IntStream.range(0, 9).forEach(_ -> paged.share(part, 0, LARGE));
            commit(paged);
        }
        rig.delete("part");

        try (Download download = rig.objects().open(rig.name("z"), null).orElseThrow()) {
            rig.split("x");
            assertThat(CatalogRig.read(download, 0, LARGE)).isEqualTo(bytes);
            rig.failOver();
            assertThat(CatalogRig.read(download, LARGE, LARGE)).isEqualTo(bytes);
            rig.delete("z");
            rig.runFor(LAPSE);
            assertThat(CatalogRig.read(download, 8L * LARGE, LARGE)).isEqualTo(bytes);

            rig.loses = ContentRequests.Renew.class::isInstance;
            rig.runFor(LAPSE);
            rig.awaitDataBytes(0, 0);
            assertThatThrownBy(() -> CatalogRig.read(download, 0, 1)).matches(Fault.UNAVAILABLE::isOf);
        }
    }

    /** With one blob on the disks. */
    private Draft halfWritten(String key) {
        Draft draft = rig.objects().draft(rig.name(key), LARGE);
        draft.write(bytes);
        rig.runFor(Duration.ofMillis(100));
        return draft;
    }

    private void commit(Draft draft) {
        rig.objects().put(draft, CatalogRig.ATTRIBUTES, CatalogRig.digests(bytes), Condition.NONE);
    }

    private Position barrierOf(TabletId tablet) {
        return rig.tablets.link().call(new LoanRequests.Ask(tablet, List.of())).barrier();
    }
}
