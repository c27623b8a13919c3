package io.octavo.cluster.client;

import static io.octavo.cluster.client.CatalogRig.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.chunk.ChunkRows;
import io.octavo.cluster.chunk.IndexPoints;
import io.octavo.cluster.chunk.OpenClaim;
import io.octavo.cluster.dedup.ChunkRequests;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.model.Savings;
import io.octavo.cluster.request.OwnerRequests;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Repacking, sweeps and losses in a deduplicated bucket. */
class DedupUpkeepTest extends ChunksOnARig {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void packsThatAreMostlyDeadAreRewrittenUnderADownload(boolean splitIndex) {
        Bytes kept = randomBytes(random, MIB / 2);
        rig.put("large", Bytes.concat(List.of(kept, randomBytes(random, 3 * MIB))));
        rig.put("small", kept);
        if (splitIndex) {
            Savings before = chunks.savings();
            rig.split(chunks.point("8"));
            assertThat(chunks.savings()).isEqualTo(before);
        }
        List<Bytes> read = new ArrayList<>();
        long whole = rig.dataBytes();

        try (Download download = rig.objects().open(rig.name("small"), null).orElseThrow()) {
            download.read(0, kept.length(), slice -> {
                if (read.isEmpty()) {
                    rig.delete("large");
                    rig.runFor(Duration.ofSeconds(2));
                    assertThat(rig.dataBytes())
                            .as("the held pack, and the new one")
                            .isGreaterThan(whole);
                }
                read.add(slice);
            });
        }

        assertThat(Bytes.concat(read)).isEqualTo(kept);
        rig.awaitDataBytes(MIB / 2, MIB / 2 + 2000);
        assertThat(rig.get("small")).contains(kept);
    }

    @Test
    void aPackIsRewrittenOnceHoweverManyTabletsHaveLostChunksOfIt() {
        Bytes kept = randomBytes(random, MIB / 2);
        rig.put("large", Bytes.concat(List.of(kept, randomBytes(random, 2 * MIB))));
        rig.put("small", kept);
        List.of("4", "8", "c").forEach(prefix -> rig.split(chunks.point(prefix)));
        Set<BlobId> written = new HashSet<>();
        rig.loses = request -> {
            if (request instanceof ChunkRequests.Place place) {
                written.add(place.placements().getFirst().slice().blob().id());
            }
            return false;
        };

        rig.delete("large");

        rig.awaitDataBytes(MIB / 2, MIB / 2 + 2000);
        assertThat(written).hasSize(1);
        assertThat(rig.get("small")).contains(kept);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPackThatIsAQuarterDeadIsRewrittenOnlyWhenTheDisksFillUp(boolean tight) {
        Bytes kept = randomBytes(random, 3 * MIB / 2);
        rig.put("large", Bytes.concat(List.of(kept, randomBytes(random, MIB / 2))));
        rig.put("small", kept);
        rig.group.roomForClients = tight ? 0 : Long.MAX_VALUE;

        rig.delete("large");
        rig.runFor(Duration.ofSeconds(3));

        assertThat(rig.dataBytes()).isCloseTo(tight ? 3L * MIB / 2 : 2L * MIB, Offset.offset(140_000L));
        assertThat(rig.get("small")).contains(kept);
    }

    @Test
    void anUploadDoesNotRelyOnALostPackAndMendsItsObjects() {
        Bytes bytes = randomBytes(random, MIB);
        rig.put("damaged", bytes);
        BlobId pack = rig.dataBlobs().stream()
                .filter(blob -> !Sectors.isSector(blob))
                .findFirst()
                .orElseThrow();
        rig.put("sound", randomBytes(random, MIB));
        rig.split(chunks.point("8"));
        chunks.lose(pack);
        assertThat(lostKeys()).containsExactly("damaged");

        rig.put("again", bytes);

        assertThat(rig.get("again")).contains(bytes);
        assertThat(rig.get("damaged")).contains(bytes);
        rig.await(() -> rig.tablets.lostBlobs() == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"its sector", "its chunks"})
    void theReportOfLossesGoesOnPastAnObjectThatIsDeletedUnderIt(String goneFirst) {
        rig.put("lost", randomBytes(random, MIB / 4));
        chunks.lose(sectors().getFirst());
        List<BlobId> before = sectors();
        rig.put("deleted", randomBytes(random, MIB / 4));
        BlobId sector = sectors().stream()
                .filter(id -> !before.contains(id))
                .findFirst()
                .orElseThrow();

        // The report has found the row, and these are what the deletion does next.
        if (goneFirst.equals("its sector")) {
            rig.scheduler.await(rig.group.store().delete(MemoryGroup.ID, List.of(sector)));
        } else {
            rig.tablets.link().call(new ChunkRequests.Purge(ChunkRows.usesFrom(IndexPoints.FIRST), List.of(sector)));
        }

        assertThat(lostKeys()).containsExactly("lost");
    }

    @Test
    void theChunksOfALostSectorAreFreedAllTheSame() {
        Bytes kept = randomBytes(random, MIB / 2);
        rig.put("damaged", Bytes.concat(List.of(kept, randomBytes(random, MIB))));
        BlobId sector = sectors().getFirst();
        rig.put("sound", kept);
        rig.split(chunks.point("8"));
        rig.await(() -> chunks.rows(OpenClaim.TABLE) == 0);
        chunks.lose(sector);
        assertThat(lostKeys()).containsExactly("damaged");

        rig.delete("damaged");

        rig.await(() -> chunks.savings().equals(new Savings(MIB / 2, MIB / 2)));
        assertThat(rig.get("sound")).contains(kept);
    }

    @Test
    void aSweepSeesASectorAsLiveUntilItsChunksAreReleased() {
        rig.put("key", randomBytes(random, MIB));
        BlobId sector = sectors().getFirst();
        rig.loses = ChunkRequests.Release.class::isInstance;
        rig.delete("key");
        rig.await(() -> chunks.rows(Sectors.SPENT) == 1);

        assertThat(rig.tablets
                        .link()
                        .call(new OwnerRequests.Live(
                                sector.tablet(), sector, BlobId.first(sector.tablet(), Channel.DATA, Position.LAST)))
                        .blobs())
                .extracting(BlobRef::id)
                .contains(sector);
    }
}
