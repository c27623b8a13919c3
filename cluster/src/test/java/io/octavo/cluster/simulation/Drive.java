package io.octavo.cluster.simulation;

import io.octavo.storage.async.Scheduler;
import io.octavo.storage.file.Medium;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.sim.MemoryMedium;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A medium with all that can go wrong with it. Outages end by themselves; damage stays until the store repairs it. */
final class Drive implements Medium {
    private static final Duration LATENCY_MAX = Duration.ofMillis(3);
    private static final Duration SLOW_LATENCY_MAX = Duration.ofMillis(400);

    private record Spot(String name, long block) {}

    final Path path;
    /** What the drive holds, for looking at it unseen. */
    final MemoryMedium platters;

    long slowUntil;
    long hungUntil;
    long refusesChangesUntil;
    long goneUntil;
    boolean misdirectsNextWrite;
    boolean mounted = true;
    /** Whether blocks may be bad that no scrub has come to. */
    boolean damaged;

    private final Machine machine;
    private final Sabotage sabotage;
    private final Set<Spot> unreadable = new HashSet<>();

    Drive(Path path, Machine machine, Sabotage sabotage) {
        this.path = path;
        this.machine = machine;
        this.sabotage = sabotage;
        platters = new MemoryMedium(path.getFileName().toString(), machine.random);
    }

    /** The threads that wait for this drive: each task takes its time, and none runs while it hangs. */
    Scheduler threads() {
        return new Scheduler() {
            @Override
            public void execute(Runnable task) {
                Duration latency = machine.upTo(machine.now() < slowUntil ? SLOW_LATENCY_MAX : LATENCY_MAX);
                machine.schedule(latency.plusNanos(Math.max(0, hungUntil - machine.now())), task);
            }

            @Override
            public Alarm schedule(Duration delay, Runnable task) {
                return machine.schedule(delay, task);
            }

            @Override
            public long nanoTime() {
                return machine.nanoTime();
            }

            @Override
            public Instant instant() {
                return machine.instant();
            }
        };
    }

    boolean isSound() {
        return machine.now() >= Math.max(Math.max(slowUntil, hungUntil), Math.max(refusesChangesUntil, goneUntil));
    }

    List<String> segments() {
        return platters.list().stream()
                .filter(name -> SegmentFiles.isSegment(name) && blocksIn(name) > 0)
                .toList();
    }

    int blocksIn(String name) {
        try {
            return (int) (platters.length(name) / Block.BYTES);
        } catch (IOException missing) {
            throw new UncheckedIOException(missing);
        }
    }

    void rot(String name, int block) {
        damaged = true;
        platters.rot(name, (long) block * Block.BYTES + machine.random.nextInt(Block.BYTES));
    }

    /** Fails the reads of a block until it is written again. */
    void failReadsOf(String name, int block) {
        damaged = true;
        unreadable.add(new Spot(name, block));
    }

    void readAgain() {
        unreadable.clear();
    }

    void wipe() {
        platters.wipe();
        readAgain();
    }

    @Override
    public boolean lock() throws IOException {
        requirePresent();
        return platters.lock();
    }

    @Override
    public boolean claim() throws IOException {
        requirePresent();
        return platters.claim();
    }

    @Override
    public boolean isInPlace() throws IOException {
        requirePresent();
        return platters.isInPlace();
    }

    @Override
    public boolean exists() {
        return true;
    }

    @Override
    public List<String> list() throws IOException {
        requirePresent();
        return platters.list();
    }

    @Override
    public void create(String name) throws IOException {
        beforeChange();
        platters.create(name);
    }

    @Override
    public void delete(String name) throws IOException {
        beforeChange();
        platters.delete(name);
    }

    @Override
    public long length(String name) throws IOException {
        requirePresent();
        return platters.length(name);
    }

    @Override
    public void read(String name, long position, ByteBuffer target) throws IOException {
        requirePresent();
        if (isUnreadable(name, position, target)) {
            throw new IOException("Input/output error");
        }
        platters.read(name, position, target);
    }

    @Override
    public boolean readAtOnce(String name, long position, ByteBuffer target) throws IOException {
        return isSound() && !isUnreadable(name, position, target) && platters.readAtOnce(name, position, target);
    }

    @Override
    public long prepare(String name, long position) throws IOException {
        beforeWrite(name, position, ByteBuffer.allocate(MemoryMedium.PREPARED_BYTES));
        return platters.prepare(name, position);
    }

    @Override
    public void write(String name, long position, ByteBuffer source) throws IOException {
        beforeWrite(name, position, source);
        platters.write(name, position, source);
    }

    private void beforeWrite(String name, long position, ByteBuffer source) throws IOException {
        beforeChange();
        machine.chronicle.witness(name.hashCode() + position + source.remaining() + path.hashCode());
        unreadable.removeIf(covered(name, position, source));
        if (misdirectsNextWrite && !segments().isEmpty()) {
            String target = machine.pick(segments());
            int block = machine.random.nextInt(blocksIn(target));
            machine.chronicle.note("%s: a write to %s at %d lands in %s at %d"
                    .formatted(this, name, position / Block.BYTES, target, block));
            platters.misdirectNextWrite(target, (long) block * Block.BYTES);
            misdirectsNextWrite = false;
            damaged = true;
        }
    }

    @Override
    public void truncate(String name, long length) throws IOException {
        beforeChange();
        platters.truncate(name, length);
    }

    @Override
    public void sync(String name) throws IOException {
        beforeChange();
        if (sabotage != Sabotage.SKIP_SYNC || !SegmentFiles.isSegment(name)) {
            platters.sync(name);
        }
    }

    @Override
    public void syncFolder() throws IOException {
        beforeChange();
        platters.syncFolder();
    }

    @Override
    public Space space() throws IOException {
        requirePresent();
        return platters.space();
    }

    @Override
    public boolean isShared() {
        return false;
    }

    @Override
    public Path tableFolder(String name) {
        return path;
    }

    @Override
    public void release() {
        platters.release();
    }

    @Override
    public String toString() {
        return platters.toString();
    }

    private static Predicate<Spot> covered(String name, long position, ByteBuffer buffer) {
        return spot -> spot.name.equals(name)
                && spot.block >= position / Block.BYTES
                && spot.block * Block.BYTES < position + buffer.remaining();
    }

    private boolean isUnreadable(String name, long position, ByteBuffer target) {
        return !unreadable.isEmpty() && unreadable.stream().anyMatch(covered(name, position, target));
    }

    private void requirePresent() throws IOException {
        if (machine.now() < goneUntil) {
            throw new IOException("No such device");
        }
    }

    private void beforeChange() throws IOException {
        machine.countChange();
        requirePresent();
        if (machine.now() < refusesChangesUntil) {
            throw new IOException("Input/output error");
        }
    }
}
