package io.octavo.cluster.tablet;

import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;

/** Tables in memory. As with RocksDB, a tablet's table is what the files in its folder say. */
public final class TablesOfFiles implements Tables {
    @Override
    public Table open(Path folder) {
        return new MemoryTables().open(folder);
    }

    @Override
    public void destroy(Path folder) {
        new MemoryTables().destroy(folder);
    }

    @Override
    public boolean isImmutable(String fileName) {
        return new MemoryTables().isImmutable(fileName);
    }

    @Override
    public void verifyFile(Path file) {
        new MemoryTables().verifyFile(file);
    }

    @Override
    public void verifyListing(Path export) {
        new MemoryTables().verifyListing(export);
    }
}
