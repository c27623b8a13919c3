package io.octavo.storage.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileReader;

/** Checks the files of an export. It has no block cache: the shared one would lose its rows, and could hide damage. */
final class RocksVerifier implements AutoCloseable {
    static final String ROWS_SUFFIX = ".sst";

    /** The least that RocksDB takes. With no limit, it would read the index of every file when it opens a table. */
    private static final int OPEN_FILES_MAX = 20;

    private final Options options = new Options()
            .setMaxOpenFiles(OPEN_FILES_MAX)
            .setMaxFileOpeningThreads(1)
            .setSkipStatsUpdateOnDbOpen(true)
            .setTableFormatConfig(new BlockBasedTableConfig().setNoBlockCache(true));

    void verifyFile(Path file) {
        try (SstFileReader reader = new SstFileReader(options)) {
            reader.open(file.toString());
            reader.verifyChecksum();
        } catch (RocksDBException failure) {
            throw new TableException("cannot verify " + file, failure);
        }
    }

    /** RocksDB takes some damage to its manifest for a write that a crash cut off, and silently opens an older table. */
    void verifyListing(Path export) {
        try (RocksDB db = RocksDB.openReadOnly(options, export.toString());
                Stream<Path> files = Files.list(export)) {
            Set<String> listed = namesOfRows(db.getLiveFilesMetaData().stream().map(file -> Path.of(file.fileName())));
            Set<String> present = namesOfRows(files);
            if (!listed.equals(present)) {
                throw new IOException("its manifest names the files %s instead of %s".formatted(listed, present));
            }
        } catch (RocksDBException | IOException failure) {
            throw new TableException("cannot verify the table in " + export, failure);
        }
    }

    @Override
    public void close() {
        options.close();
    }

    private static Set<String> namesOfRows(Stream<Path> files) {
        return files.map(file -> file.getFileName().toString())
                .filter(name -> name.endsWith(ROWS_SUFFIX))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
