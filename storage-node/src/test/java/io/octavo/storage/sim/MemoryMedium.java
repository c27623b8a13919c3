package io.octavo.storage.sim;

import io.octavo.storage.file.Medium;
import io.octavo.storage.file.NoSpaceException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A medium in memory that keeps no more than it promises, and fails on demand. It outlives the disks that are opened on
 * it. For one thread; pair {@link #cutPower} and {@link #killProcess} with the crashes of the scheduler and the tables.
 */
public final class MemoryMedium implements Medium {
    /** Less than a folder prepares, so that a short test comes to the end of several stretches. */
    public static final int PREPARED_BYTES = 160 << 10;

    private record Spot(String name, long position) {}

    private final String title;
    private final RandomGenerator random;
    private final Map<String, MemoryFile> files = new TreeMap<>();
    private final Map<String, MemoryFile> syncedFiles = new TreeMap<>();
    private final Set<Spot> badSectors = new HashSet<>();
    private long totalBytes = 1L << 40;
    private long hiddenBytes;
    private long changesLeft = Long.MAX_VALUE;
    private @Nullable Spot misdirection;
    private boolean locked;
    private boolean inPlace;
    private boolean shared;
    private long syncs;
    private long bytesRead;
    private long readsAtOnce;
    private long preparations;
    private long tornPreparations;
    private @Nullable String withUnsyncedZeros;

    public MemoryMedium(String title, RandomGenerator random) {
        this.title = title;
        this.random = random;
    }

    /** Releases the lock and ends any failure of changes. Unsynced writes stay, as they do in the page cache. */
    public void killProcess() {
        locked = false;
        changesLeft = Long.MAX_VALUE;
    }

    /** Keeps a random share of the unsynced sectors, creations and deletions. */
    public void cutPower() {
        killProcess();
        Set<String> names = new TreeSet<>(files.keySet());
        names.addAll(syncedFiles.keySet());
        for (String name : names) {
            if (random.nextBoolean()) {
                syncedFiles.compute(name, (_, _) -> files.get(name));
            }
        }
        files.clear();
        files.putAll(syncedFiles);
        files.forEach((name, file) -> {
            int length = file.length();
            file.cutPower(random);
            tornPreparations += name.equals(withUnsyncedZeros) && file.length() < length ? 1 : 0;
        });
        withUnsyncedZeros = null;
    }

    /** Lets so many more writes, syncs, creations and deletions succeed, and fails all after them. */
    public void failAfter(long changes) {
        changesLeft = changes;
    }

    /** Fails every read that covers this byte. */
    public void failReadsAt(String name, long position) {
        badSectors.add(new Spot(name, position));
    }

    /** Flips a bit. */
    public void rot(String name, long position) {
        MemoryFile file = files.get(name);
        ByteBuffer one = ByteBuffer.allocate(1);
        file.read(Math.toIntExact(position), one);
        one.put(0, (byte) (one.get(0) ^ (1 << random.nextInt(8))));
        file.write(Math.toIntExact(position), one.clear());
        file.sync();
    }

    /** Sends the next write to this place instead of its own, and reports success. */
    public void misdirectNextWrite(String name, long position) {
        misdirection = new Spot(name, position);
    }

    /** Empties the medium, also under a disk that is open. */
    public void wipe() {
        files.clear();
        syncedFiles.clear();
        inPlace = false;
    }

    /** Makes it a device that other programs use too. Their files are any that a disk does not know. */
    public void share() {
        shared = true;
    }

    public void resize(long bytes) {
        totalBytes = bytes;
    }

    /** Takes up space without {@link #space} showing it, so that writes run out of it unwarned. */
    public void hideSpace(long bytes) {
        hiddenBytes = bytes;
    }

    public long usedBytes() {
        return files.values().stream().mapToLong(MemoryFile::length).sum();
    }

    public long syncs() {
        return syncs;
    }

    public long bytesRead() {
        return bytesRead;
    }

    public long readsAtOnce() {
        return readsAtOnce;
    }

    public long preparations() {
        return preparations;
    }

    /** How often a power cut has taken some of the zeros that had been prepared. */
    public long tornPreparations() {
        return tornPreparations;
    }

    @Override
    public boolean lock() {
        boolean free = !locked;
        locked = true;
        return free;
    }

    @Override
    public boolean claim() {
        inPlace = true;
        return true;
    }

    @Override
    public boolean isInPlace() {
        return inPlace;
    }

    @Override
    public boolean exists() {
        return true;
    }

    @Override
    public List<String> list() {
        return List.copyOf(files.keySet());
    }

    @Override
    public void create(String name) throws IOException {
        countChange();
        files.put(name, new MemoryFile());
    }

    @Override
    public void delete(String name) throws IOException {
        countChange();
        files.remove(name);
    }

    @Override
    public long length(String name) throws IOException {
        return file(name).length();
    }

    @Override
    public void read(String name, long position, ByteBuffer target) throws IOException {
        if (hasBadSector(name, position, target.remaining())) {
            throw new IOException("Input/output error");
        }
        bytesRead += target.remaining();
        file(name).read(Math.toIntExact(position), target);
    }

    @Override
    public boolean readAtOnce(String name, long position, ByteBuffer target) throws IOException {
        MemoryFile file = files.get(name);
        if (file == null
                || !file.isWarm()
                || position + target.remaining() > file.length()
                || hasBadSector(name, position, target.remaining())) {
            return false;
        }
        readsAtOnce++;
        read(name, position, target);
        return true;
    }

    /** The zeros are a write like any other: it can fail, stray, and be torn until the file is synced. */
    @Override
    public long prepare(String name, long position) throws IOException {
        write(name, position, ByteBuffer.allocate(PREPARED_BYTES));
        preparations++;
        withUnsyncedZeros = name;
        return position + PREPARED_BYTES;
    }

    @Override
    public void write(String name, long position, ByteBuffer source) throws IOException {
        countChange();
        Spot spot = misdirection != null ? misdirection : new Spot(name, position);
        misdirection = null;
        MemoryFile file = file(spot.name());
        long room = Math.max(0, totalBytes - hiddenBytes - usedBytes()) + file.length() - spot.position();
        if (source.remaining() > room) {
            file.write(Math.toIntExact(spot.position()), source.slice(source.position(), (int) Math.max(0, room)));
            throw new NoSpaceException("no space is left in " + title, null);
        }
        file.write(Math.toIntExact(spot.position()), source);
    }

    @Override
    public void truncate(String name, long length) throws IOException {
        countChange();
        file(name).truncate(Math.toIntExact(length));
    }

    @Override
    public void sync(String name) throws IOException {
        countChange();
        syncs++;
        file(name).sync();
        if (name.equals(withUnsyncedZeros)) {
            withUnsyncedZeros = null;
        }
    }

    @Override
    public void syncFolder() throws IOException {
        countChange();
        syncedFiles.clear();
        syncedFiles.putAll(files);
    }

    @Override
    public Space space() {
        return new Space(totalBytes, Math.max(0, totalBytes - usedBytes()));
    }

    @Override
    public boolean isShared() {
        return shared;
    }

    @Override
    public Path tableFolder(String name) {
        return Path.of("simulated", title, name);
    }

    @Override
    public void release() {
        locked = false;
    }

    @Override
    public String toString() {
        return title;
    }

    private MemoryFile file(String name) throws NoSuchFileException {
        MemoryFile file = files.get(name);
        if (file == null) {
            throw new NoSuchFileException(name);
        }
        return file;
    }

    private boolean hasBadSector(String name, long position, int length) {
        return badSectors.stream()
                .anyMatch(bad ->
                        bad.name().equals(name) && bad.position() >= position && bad.position() < position + length);
    }

    private void countChange() throws IOException {
        if (!inPlace || changesLeft-- <= 0) {
            throw new IOException("Input/output error");
        }
    }
}
