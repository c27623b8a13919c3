package io.octavo.storage.volume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.file.NoSpaceException;
import io.octavo.storage.sim.MemoryDevice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VolumeMediumTest {
    private static final int SIZE = 8 << 20;
    private static final Header LAYOUT = Header.plan(0, SIZE);

    private final Random random = new Random(1);
    private final MemoryDevice device = new MemoryDevice(SIZE, random);
    private VolumeMedium medium;

    /** Each life of a file writes one letter only, so that a byte of any other file, past or present, stands out. */
    @Test
    void keepsWhatWasSyncedAndNeverShowsWhatAnExtentHeldBefore() throws IOException {
        record Life(byte letter, int synced) {}
        Map<String, Life> lives = new TreeMap<>();
        for (int round = 0, letters = 0; round < 400; round++) {
            device.failAfter(random.nextInt(round % 2 == 0 ? 12 : 900));
            Set<String> inDoubt = new HashSet<>();
            try {
                open();
                while (true) {
                    String name = "file" + random.nextInt(5);
                    Life life = lives.get(name);
                    if (life == null || medium.length(name) > 800_000 || random.nextInt(30) == 0) {
                        inDoubt.add(name);
                        medium.delete(name);
                        lives.remove(name);
                        medium.create(name);
                        lives.put(name, new Life((byte) (1 + letters++ % 255), 0));
                        inDoubt.clear();
                    } else if (random.nextInt(8) == 0) {
                        int length = random.nextInt(life.synced() + 1);
                        lives.put(name, new Life(life.letter(), length));
                        medium.truncate(name, length);
                    } else {
                        int count = random.nextInt(random.nextBoolean() ? 9000 : 200_000);
                        medium.write(name, life.synced(), filled(count, life.letter()));
                        if (random.nextInt(4) > 0) {
                            medium.sync(name);
                            lives.put(name, new Life(life.letter(), life.synced() + count));
                        }
                    }
                }
            } catch (IOException failure) {
                assertThat(failure).hasMessage("Input/output error");
            }
            if (random.nextInt(4) == 0) {
                device.killProcess();
            } else {
                device.cutPower();
            }

            lock();
            lives.keySet().removeAll(inDoubt);
            for (var entry : lives.entrySet()) {
                byte[] content = contentOf(entry.getKey());
                Life life = entry.getValue();
                int wrong = IntStream.range(0, content.length)
                        .filter(at -> content[at] != life.letter() && (at < life.synced() || content[at] != 0))
                        .findFirst()
                        .orElse(-1);
                assertThat(content.length).as("round %d", round).isGreaterThanOrEqualTo(life.synced());
                assertThat(wrong).as("the first wrong byte in round %d", round).isEqualTo(-1);
            }
            medium.release();
        }
        assertThat(lives).isNotEmpty();
    }

    @Test
    void syncsMostSmallAppendsWithoutTouchingTheTable() throws IOException {
        open();
        medium.create("journal");
        long before = device.syncs();
        for (int block = 0; block < 160; block++) {
            medium.write("journal", block * 4096L, filled(4096, 7));
            medium.sync("journal");
        }
        assertThat(device.syncs() - before).isEqualTo(160 + 160 * 4096 / LAYOUT.extentBytes());
    }

    @Test
    void refusesWhatDoesNotFitAndGivesBackEveryExtent() throws IOException {
        open();
        int total = (int) medium.space().totalBytes();
        store("all", total, 1);
        medium.create("more");
        assertThatThrownBy(() -> medium.write("more", 0, filled(1, 2))).isInstanceOf(NoSpaceException.class);

        medium.delete("all");
        medium.write("more", 5000, filled(1, 2));
        assertThat(Arrays.copyOf(contentOf("more"), 5000)).containsOnly(0);
        medium.truncate("more", 0);
        reopen();
        assertThat(medium.space().freeBytes()).isEqualTo(total);
    }

    @Test
    void hasRoomInItsTableForAFileInEveryExtent() throws IOException {
        open();
        for (int file = 0; file < LAYOUT.extents(); file++) {
            store("%032d".formatted(file), 1, 1);
        }
        assertThatThrownBy(() -> medium.create("more")).isInstanceOf(NoSpaceException.class);
        reopen();
        assertThat(medium.list()).hasSize(LAYOUT.extents());
    }

    @Test
    void outlivesDamageToEitherCopyOfEachBlockAndRepairsIt() throws IOException {
        open();
        for (int round = 0; round < 4; round++) {
            store("file" + round, 100_000, round + 1);
            for (int block = 0; block < 12; block++) {
                device.rot(LAYOUT.tablePosition((round + block) % 2, block) + 100);
            }
            device.rot(Header.positionOf(round % 2) + 100);
            if (round >= 2) {
                device.failReadsAt(Header.positionOf(round % 2));
                device.failReadsAt(LAYOUT.tablePosition(round % 2, 0));
            }
            reopen();
            assertThat(medium.list()).hasSize(round + 1);
            assertThat(contentOf("file" + round)).hasSize(100_000).containsOnly(round + 1);
        }
    }

    @Test
    void refusesATableThatHasLostABlockInBothCopies() throws IOException {
        open();
        store("first", 10, 1);
        store("second", 10, 2);
        device.rot(LAYOUT.tablePosition(0, 2) + 100);
        device.rot(LAYOUT.tablePosition(1, 2) + 100);
        assertThatThrownBy(this::reopen).isInstanceOf(FormatException.class).hasMessageContaining("block 2");
        assertThatThrownBy(medium::claim).hasMessageContaining("neither blank nor");
    }

    @Test
    void leavesAloneAVolumeWhoseStartHasBeenTakenOver() throws IOException {
        open();
        device.write(0, filled(4096, 9));
        device.sync();
        assertThat(medium.isInPlace()).isFalse();
        assertThatThrownBy(this::reopen).hasMessageContaining("written over its start");
    }

    @Test
    void changesNothingMoreOnceASyncHasFailed() throws IOException {
        open();
        store("label", 10, 1);
        store("segment", 10, 2);
        device.failAfter(0);
        assertThatThrownBy(() -> medium.sync("label")).hasMessage("Input/output error");
        device.failAfter(Long.MAX_VALUE);
        assertThatThrownBy(() -> medium.sync("segment")).hasMessageContaining("an earlier write has failed");
    }

    @Test
    void laysOutDevicesOfEverySizeWithLittleOverhead() {
        for (long size = 1L << 30; size < 1L << 50; size += size / 3) {
            Header header = Header.plan(1, size);
            assertThat(Header.decode(header.encode())).isEqualTo(header);
            assertThat(header.extentPosition(header.extents())).isLessThanOrEqualTo(size);
            assertThat((long) header.extents() * header.extentBytes()).isGreaterThan(size / 200 * 199);
        }
    }

    private void lock() throws IOException {
        medium = new VolumeMedium(device, Path.of("indexes"), random);
        assertThat(medium.lock()).isTrue();
    }

    private void open() throws IOException {
        lock();
        medium.claim();
    }

    private void reopen() throws IOException {
        device.cutPower();
        open();
    }

    private void store(String name, int count, int letter) throws IOException {
        medium.create(name);
        medium.write(name, 0, filled(count, letter));
        medium.sync(name);
        medium.truncate(name, count);
    }

    private byte[] contentOf(String name) throws IOException {
        byte[] content = new byte[(int) medium.length(name)];
        medium.read(name, 0, ByteBuffer.wrap(content));
        return content;
    }

    private static ByteBuffer filled(int count, int letter) {
        byte[] bytes = new byte[count];
        Arrays.fill(bytes, (byte) letter);
        return ByteBuffer.wrap(bytes);
    }
}
