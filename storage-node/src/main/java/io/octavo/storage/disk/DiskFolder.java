package io.octavo.storage.disk;

import io.octavo.storage.async.BoundedExecutor;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.bytes.NewerFormatException;
import io.octavo.storage.engine.Engine;
import io.octavo.storage.file.FolderMedium;
import io.octavo.storage.file.Medium;
import io.octavo.storage.file.NoSpaceException;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.TwinFile;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.table.TableException;
import io.octavo.storage.table.Tables;
import io.octavo.storage.volume.FileDevice;
import io.octavo.storage.volume.ForeignDataException;
import io.octavo.storage.volume.VolumeMedium;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The place of a disk, a folder or a volume, locked against other users until it is closed. Methods that return no future block on files, and
 * fail with a {@link StorageException}.
 */
public final class DiskFolder {
    /** A subfolder in which others may keep caches. It does not count as content. */
    public static final String STATE_FOLDER = "octavo-state";

    private static final int FOREIGN_NAMES_SHOWN = 5;

    private final Medium medium;
    private final Scheduler scheduler;
    private final TwinFile labelFile;
    private final Executor labelWriter;
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile FolderContents contents = new FolderContents.Busy();
    private volatile boolean claimed;
    private volatile @Nullable Disk disk;

    private DiskFolder(Medium medium, Scheduler scheduler) {
        this.medium = medium;
        this.scheduler = scheduler;
        labelFile = TwinFile.label(medium);
        labelWriter = new BoundedExecutor(scheduler, 1);
    }

    /**
     * Locks a folder, or a volume if the path is a block device or a file.
     *
     * @param volumeIndexes where volumes keep their indexes; nothing is made there until one is opened
     */
    public static DiskFolder lock(Path path, Path volumeIndexes, Scheduler scheduler) {
        return FileDevice.isNamedBy(path)
                ? lock(new VolumeMedium(new FileDevice(path), volumeIndexes, new SecureRandom()), scheduler)
                : lock(path, scheduler);
    }

    /** Locks a folder. Anything else at the path counts as damaged. */
    public static DiskFolder lock(Path folder, Scheduler scheduler) {
        return lock(new FolderMedium(folder), scheduler);
    }

    /** Locks the medium and reads its label. It changes nothing and never fails: see {@link #contents}. */
    public static DiskFolder lock(Medium medium, Scheduler scheduler) {
        DiskFolder folder = new DiskFolder(medium, scheduler);
        try {
            if (medium.lock()) {
                folder.contents = folder.readContents();
            }
        } catch (ForeignDataException foreign) {
            folder.contents = new FolderContents.Foreign(List.of(String.valueOf(foreign.getMessage())));
        } catch (NewerFormatException newer) {
            folder.contents = new FolderContents.Newer(String.valueOf(newer.getMessage()));
        } catch (FormatException damage) {
            folder.contents = new FolderContents.Damaged(String.valueOf(damage.getMessage()));
        } catch (IOException failure) {
            folder.contents = new FolderContents.Damaged("it cannot be read: " + failure);
        }
        return folder;
    }

    public FolderContents contents() {
        return contents;
    }

    /** Whether this is a block device or a file, which has no room for a {@link #STATE_FOLDER}. */
    public boolean isVolume() {
        return medium instanceof VolumeMedium;
    }

    /** Makes a volume blank, whatever it holds, a labelled disk included. Refuses a folder, and a volume in use. */
    public void erase() {
        try {
            if (!(medium instanceof VolumeMedium volume)) {
                throw new IOException("it is a folder, and only a device or a file is ever erased");
            }
            Disk opened = disk;
            if (contents instanceof FolderContents.Busy || (opened != null && !opened.isClosed())) {
                throw new IOException("it is in use");
            }
            if (contents instanceof FolderContents.Damaged(String reason) && !volume.isLocked()) {
                throw new IOException(reason);
            }
            claimed = false;
            contents = new FolderContents.Damaged("erasing it has failed");
            volume.erase();
            contents = new FolderContents.Blank(false);
        } catch (IOException | FormatException failure) {
            throw cannot("erase", failure);
        }
    }

    /** Makes a blank folder a disk with no VDisks. */
    public DiskLabel format(UUID store, DiskId id, Bytes map, RandomGenerator random) {
        try {
            requireBlank();
            claim();
            // Nothing could be locked in a blank folder, so another process may have been here since.
            contents = readContents();
            requireBlank();
            DiskLabel label = new DiskLabel(store, id, random.nextLong(), map);
            // A torn label without a roster would pass for damage, so it goes first.
            medium.delete(labelFile.names().getFirst());
            medium.syncFolder();
            TwinFile roster = TwinFile.roster(medium);
            for (String leftover : roster.names()) {
                medium.delete(leftover);
            }
            roster.write(Roster.empty(label.incarnation()).encode());
            labelFile.write(label.encode());
            contents = new FolderContents.Labelled(label);
            return label;
        } catch (IOException failure) {
            throw cannot("format", failure);
        }
    }

    /**
     * Atomically and durably replaces the map in the label, whether or not the disk is open. Calls take effect in order,
     * and the caller bounds how many are outstanding.
     */
    public CompletableFuture<Void> replaceMap(Bytes map) {
        return CompletableFuture.runAsync(() -> writeMap(map), labelWriter);
    }

    /** Recovers the disk and puts it into service. It may be opened again once that {@link Disk} has closed. */
    public Disk open(Tables tables, DiskOptions options) {
        Disk previous = disk;
        if (previous != null && !previous.isClosed()) {
            throw new IllegalStateException("disk " + medium + " is open already");
        }
        try {
            DiskLabel label = label();
            claim();
            Disk opened = new Disk(
                    toString(), Engine.open(medium, label, tables, options.capacityBytes()), scheduler, options);
            disk = opened;
            return opened;
        } catch (IOException | TableException | FormatException failure) {
            throw cannot("open", failure);
        }
    }

    /**
     * Reads what a labelled disk says of itself, and changes nothing. Not for a disk that is open.
     *
     * @param verify whether to read and check every block too
     */
    public DiskInspection inspect(boolean verify) {
        return inspect(verify, _ -> {});
    }

    /** The same, telling which share of the segments it has been through. */
    public DiskInspection inspect(boolean verify, DoubleConsumer progress) {
        try {
            return DiskInspection.of(medium, label(), verify, progress);
        } catch (IOException | FormatException failure) {
            throw cannot("inspect", failure);
        }
    }

    /** Closes the disk if it is open, finishes the writes of the label, and gives up the lock. */
    public CompletableFuture<Void> close() {
        if (closing.compareAndSet(false, true)) {
            Disk opened = disk;
            Futures.onOutcome(
                    opened == null ? Futures.done() : opened.close(),
                    _ -> labelWriter.execute(this::release),
                    _ -> labelWriter.execute(this::release));
        }
        return released.copy();
    }

    @Override
    public String toString() {
        return medium.toString();
    }

    private FolderContents readContents() throws IOException {
        if (!medium.exists()) {
            return new FolderContents.Blank(true);
        }
        List<String> names = new ArrayList<>(medium.list());
        Bytes label = labelFile.read();
        if (label != null) {
            try {
                return new FolderContents.Labelled(DiskLabel.decode(label));
            } catch (NewerFormatException newer) {
                return new FolderContents.Newer(String.valueOf(newer.getMessage()));
            } catch (FormatException unknown) {
                return new FolderContents.Damaged(String.valueOf(unknown.getMessage()));
            }
        }
        names.remove(STATE_FOLDER);
        boolean hasRoster = names.removeAll(TwinFile.roster(medium).names());
        if (hasRoster) {
            // A format writes the roster and then the first label, so these alone are one that was interrupted.
            names.remove(labelFile.names().getFirst());
        }
        if (names.isEmpty()) {
            return new FolderContents.Blank(false);
        }
        if (hasRoster
                || names.stream()
                        .anyMatch(name -> SegmentFiles.isSegment(name)
                                || labelFile.names().contains(name))) {
            return new FolderContents.Damaged(
                    "it holds files of a disk, but both copies of the label are damaged or missing");
        }
        return new FolderContents.Foreign(
                names.stream().limit(FOREIGN_NAMES_SHOWN).toList());
    }

    private void writeMap(Bytes map) {
        DiskLabel label = label().withMap(map);
        try {
            claim();
            labelFile.write(label.encode());
            contents = new FolderContents.Labelled(label);
        } catch (IOException failure) {
            Disk opened = disk;
            if (opened != null && !(failure instanceof NoSpaceException)) {
                opened.fail(failure);
            }
            throw cannot("write the label of", failure);
        }
    }

    private void claim() throws IOException {
        if (released.isDone()) {
            throw new IOException("it is closed");
        }
        if (!claimed && !medium.claim()) {
            contents = new FolderContents.Busy();
            throw new IOException("another process is using it");
        }
        claimed = true;
        if (!medium.isInPlace()) {
            throw new IOException("it has been emptied or replaced");
        }
    }

    private void release() {
        try {
            if (!(contents instanceof FolderContents.Busy)) {
                medium.release();
            }
            released.complete(null);
        } catch (IOException failure) {
            released.completeExceptionally(cannot("release", failure));
        }
    }

    private DiskLabel label() {
        if (contents instanceof FolderContents.Labelled(DiskLabel label)) {
            return label;
        }
        throw new StorageException(Fault.UNAVAILABLE, medium + " is not a labelled disk: " + contents);
    }

    private void requireBlank() throws IOException {
        if (!(contents instanceof FolderContents.Blank)) {
            throw new IOException("it is not blank");
        }
    }

    private StorageException cannot(String action, Exception cause) {
        Fault fault = switch (cause) {
            case NoSpaceException _ -> Fault.FULL;
            case FormatException _ -> Fault.LOST;
            default -> Fault.UNAVAILABLE;
        };
        return new StorageException(
                fault, "cannot " + action + " disk " + medium + ": " + Service.describe(cause), cause);
    }
}
