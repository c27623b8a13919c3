package io.octavo.storage.sim;

import io.octavo.storage.table.Table;
import io.octavo.storage.table.TableException;
import io.octavo.storage.table.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Tables in memory, found again by their folder. Only exports touch real files. */
public final class MemoryTables implements Tables {
    private final Map<Path, MemoryTable> tables = new LinkedHashMap<>();

    @Override
    public synchronized Table open(Path folder) {
        MemoryTable previous = tables.get(folder);
        if (previous != null && previous.isOpen()) {
            throw new TableException("cannot open the table in " + folder, new IOException("it is open already"));
        }
        MemoryTable table = new MemoryTable(previous != null ? previous.flushed() : MemoryExport.read(folder));
        tables.put(folder, table);
        return table;
    }

    @Override
    public synchronized void destroy(Path folder) {
        tables.remove(folder);
        MemoryExport.remove(folder);
    }

    @Override
    public boolean isImmutable(String fileName) {
        return fileName.endsWith(MemoryExport.IMMUTABLE_SUFFIX);
    }

    @Override
    public void verifyFile(Path file) {
        try {
            MemoryExport.readIntact(file);
        } catch (IOException failure) {
            throw new TableException("cannot verify " + file, failure);
        }
    }

    @Override
    public void verifyListing(Path export) {
        MemoryExport.verifyListing(export);
    }

    /** Ends the open tables, which lose what was written since their last flush. */
    public synchronized void crash() {
        tables.values().forEach(MemoryTable::abandon);
    }

    /** Makes every use of the table fail until it is destroyed. */
    public synchronized void damage(Path folder) {
        tables.get(folder).damage();
    }

    /** Forgets every table, as emptying their folders does. */
    public synchronized void wipe() {
        crash();
        tables.clear();
    }
}
