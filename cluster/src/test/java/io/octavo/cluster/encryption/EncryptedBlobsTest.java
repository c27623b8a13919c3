package io.octavo.cluster.encryption;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.vdisk.Marks;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class EncryptedBlobsTest {
    private static final StoreKey KEY = new StoreKey(Bytes.utf8("0123456789abcdef0123456789abcdef"));
    private static final UUID STORE = new UUID(1, 2);
    private static final Bytes TEXT = Bytes.utf8("the only copy of something; ".repeat(3000));

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final GroupProxy below = new MemoryGroup(Species.BLOCK_4_2, scheduler).store();
    private final BlobStore blobs = new EncryptedBlobs(below, KEY, STORE, scheduler);

    @Test
    void givesBackEveryRange() {
        BlobRef blob = put(blobs, 1, TEXT);
        for (int trial = 0; trial < 300; trial++) {
            int offset = scheduler.random().nextInt(TEXT.length());
            int length = scheduler.random().nextInt(Math.min(TEXT.length() - offset, trial % 2 == 0 ? 40 : 80_000) + 1);
            assertThat(Bytes.concat(scheduler.await(blobs.get(blob, offset, length))))
                    .isEqualTo(TEXT.slice(offset, length));
        }
        assertThat(scheduler.await(blobs.recover(blob, new Marks.Fence(blob.id().tablet(), 2))))
                .contains(TEXT);
    }

    @Test
    void storesTheSameBytesDifferentlyInEachBlobAndEachStore() {
        Bytes first = stored(put(blobs, 1, TEXT));
        Bytes second = stored(put(blobs, 2, TEXT));
        Bytes elsewhere = stored(put(new EncryptedBlobs(below, KEY, new UUID(3, 4), scheduler), 1, TEXT));

        assertThat(List.of(TEXT, first, second, elsewhere))
                .map(bytes -> bytes.slice(0, 16))
                .doesNotHaveDuplicates();
    }

    /** The expected values come from OpenSSL, by the steps in docs/formats/parts.md. */
    @Test
    void writesVersionOne() {
        assertThat(HexFormat.of().formatHex(KEY.check(STORE).toArray()))
                .isEqualTo("54bf401b2bdaabb864da4f0818219e55c6f388642fea21e57bb7ca5cfebc3198");
        assertThat(HexFormat.of()
                        .formatHex(stored(put(blobs, 1, TEXT.slice(0, 26))).toArray()))
                .isEqualTo("b4eaeb14c29efae0f0ffcf7d03db8cec4a0235b580b44a5147c9");
    }

    private BlobRef put(BlobStore store, int step, Bytes data) {
        BlobRef blob = new BlobRef(
                new BlobId(new TabletId(7), Channel.DATA, new Position(1, step), 0, CrcMode.NONE, data.length(), 0),
                MemoryGroup.ID);
        scheduler.await(store.put(blob, data));
        return blob;
    }

    private Bytes stored(BlobRef blob) {
        return Bytes.concat(scheduler.await(below.get(blob, 0, blob.id().size())));
    }
}
