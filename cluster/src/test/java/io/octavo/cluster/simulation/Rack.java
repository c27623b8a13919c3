package io.octavo.cluster.simulation;

import io.octavo.cluster.disks.Places;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.stream.Stream;

/** The drives of the machine, each mounted at its own path, and their indexes. */
public final class Rack implements Places, Tables {
    private final Machine machine;
    private final Sabotage sabotage;
    private final SequencedMap<Path, Drive> drives = new LinkedHashMap<>();
    private final MemoryTables indexes = new MemoryTables();
    private final Map<Path, Table> open = new HashMap<>();

    private int taken;

    public Rack(Machine machine) {
        this(machine, Sabotage.NONE);
    }

    Rack(Machine machine, Sabotage sabotage) {
        this.machine = machine;
        this.sabotage = sabotage;
    }

    /** The drive that will be taken next. */
    Drive spare() {
        return drives.computeIfAbsent(
                Path.of("/simulated", "disk" + (taken + 1)), path -> new Drive(path, machine, sabotage));
    }

    Drive take() {
        Drive drive = spare();
        taken++;
        return drive;
    }

    public List<Path> take(int count) {
        return Stream.generate(() -> take().path).limit(count).toList();
    }

    List<Drive> drives() {
        return List.copyOf(drives.values());
    }

    Drive at(Path path) {
        return drives.get(path);
    }

    /** The index that was last opened for a drive, unless that has been emptied or damaged since. */
    Optional<Table> indexOf(Drive drive) {
        return Optional.ofNullable(open.get(drive.path));
    }

    void wipe(Drive drive) {
        drive.wipe();
        destroy(drive.path);
    }

    public void wipe() {
        drives.values().forEach(this::wipe);
    }

    public void crash(boolean powerCut) {
        indexes.crash();
        open.clear();
        drives.values().forEach(drive -> {
            if (powerCut) {
                drive.platters.cutPower();
            } else {
                drive.platters.killProcess();
            }
        });
    }

    @Override
    public DiskFolder lock(Path path) {
        return DiskFolder.lock(at(path), at(path).threads());
    }

    @Override
    public String mountOf(Path path) {
        return at(path).mounted ? path.toString() : "/";
    }

    @Override
    public String deviceOf(Path path) {
        return path.toString();
    }

    @Override
    public Table open(Path folder) {
        Table table = indexes.open(folder);
        open.put(folder, table);
        return table;
    }

    @Override
    public void destroy(Path folder) {
        open.remove(folder);
        indexes.destroy(folder);
    }

    @Override
    public boolean isImmutable(String fileName) {
        return indexes.isImmutable(fileName);
    }

    @Override
    public void verifyFile(Path file) {
        indexes.verifyFile(file);
    }

    @Override
    public void verifyListing(Path export) {
        indexes.verifyListing(export);
    }
}
