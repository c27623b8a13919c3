package io.octavo.storage.table;

import io.octavo.storage.file.Filesystem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.Env;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.Priority;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBufferManager;

/** Opens RocksDB tables that share one block cache and one write-buffer budget. Close it after the tables. */
public final class RocksTables implements Tables, AutoCloseable {
    private static final long MIB = 1 << 20;

    /** Checkpoints are made of table files, so their format must not change with the library's default. */
    private static final int TABLE_FORMAT_VERSION = 7;

    /** How much of the cache is kept for indexes and filters, which are large to read again, against a stream of rows. */
    private static final double GUIDES_SHARE = 0.3;

    private final LRUCache cache;
    private final WriteBufferManager writeBuffers;
    private final BloomFilter filter;
    private final Options options;
    private final RocksVerifier verifier;
    private final AtomicInteger openTables = new AtomicInteger();

    /** Half of the memory may go to write buffers; the block cache has whatever they leave. */
    public RocksTables(long memoryBytes) {
        NativeLibrary.load();
        cache = new LRUCache(memoryBytes, 2, false, GUIDES_SHARE);
        writeBuffers = new WriteBufferManager(memoryBytes / 2, cache);
        filter = new BloomFilter(10);
        verifier = new RocksVerifier();
        options = new Options()
                .setCreateIfMissing(true)
                .setWriteBufferManager(writeBuffers)
                .setWriteBufferSize(16 * MIB)
                .setArenaBlockSize(MIB / 4)
                // Most look-ups are of a key that is new, or older than the write buffer.
                .setMemtablePrefixBloomSizeRatio(0.01)
                .setMemtableWholeKeyFiltering(true)
                .setTargetFileSizeBase(16 * MIB)
                .setMaxBytesForLevelBase(64 * MIB)
                .setCompressionType(CompressionType.LZ4_COMPRESSION)
                .setAllowFAllocate(false)
                // Or a reader may be the one to delete the files that a compaction has left.
                .setAvoidUnnecessaryBlockingIO(true)
                .setMaxOpenFiles(512)
                // The manifest is copied whole into every export.
                .setMaxManifestFileSize(MIB)
                .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
                .setKeepLogFileNum(2)
                .setMaxLogFileSize(MIB)
                .setStatsDumpPeriodSec(0)
                .setTableFormatConfig(new BlockBasedTableConfig()
                        .setFormatVersion(TABLE_FORMAT_VERSION)
                        .setBlockCache(cache)
                        .setFilterPolicy(filter)
                        .setCacheIndexAndFilterBlocks(true)
                        .setCacheIndexAndFilterBlocksWithHighPriority(true)
                        .setPinL0FilterAndIndexBlocksInCache(true));
    }

    @Override
    public Table open(Path folder) {
        try {
            Files.createDirectories(folder);
            Filesystem filesystem = new Filesystem(folder);
            RocksDB db = RocksDB.open(options, folder.toString());
            provideThreads(openTables.incrementAndGet());
            return new RocksTable(db, filesystem, openTables::decrementAndGet);
        } catch (RocksDBException | IOException failure) {
            throw new TableException("cannot open the table in " + folder, failure);
        }
    }

    /** All tables of the process share RocksDB's threads. With one for each, a disk that hangs holds up only its own. */
    private static synchronized void provideThreads(int tables) {
        Env threads = Env.getDefault();
        for (Priority pool : List.of(Priority.HIGH, Priority.LOW)) {
            threads.setBackgroundThreads(Math.max(tables, threads.getBackgroundThreads(pool)), pool);
        }
    }

    @Override
    public void destroy(Path folder) {
        if (Files.notExists(folder)) {
            return;
        }
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException | UncheckedIOException failure) {
            throw new TableException("cannot remove the table in " + folder, failure);
        }
    }

    @Override
    public boolean isImmutable(String fileName) {
        return fileName.endsWith(RocksVerifier.ROWS_SUFFIX);
    }

    @Override
    public void verifyFile(Path file) {
        verifier.verifyFile(file);
    }

    @Override
    public void verifyListing(Path export) {
        verifier.verifyListing(export);
    }

    @Override
    public void close() {
        verifier.close();
        options.close();
        filter.close();
        writeBuffers.close();
        cache.close();
    }
}
