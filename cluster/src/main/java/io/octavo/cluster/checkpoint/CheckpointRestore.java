package io.octavo.cluster.checkpoint;

import io.octavo.cluster.group.BlobStore;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.TableException;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Makes a folder hold exactly the files of a checkpoint. What the folder held before is trusted for nothing: a file stays
 * only if its bytes match the manifest, so a table that is damaged, stale or off the history cannot get in.
 */
public final class CheckpointRestore {
    private final BlobStore blobs;
    private final Executor fileThreads;
    private final Path folder;

    public CheckpointRestore(BlobStore blobs, Executor fileThreads, Path folder) {
        this.blobs = blobs;
        this.fileThreads = fileThreads;
        this.folder = folder;
    }

    /** Restores the files, in an emptied folder if what is there gets in the way, and opens them. */
    public CompletableFuture<Table> open(Manifest manifest, Tables tables) {
        return restore(manifest)
                .exceptionallyComposeAsync(
                        failure -> {
                            if (!(Futures.cause(failure) instanceof TableException)) {
                                return CompletableFuture.failedFuture(failure);
                            }
                            tables.destroy(folder);
                            return restore(manifest);
                        },
                        fileThreads)
                .thenApplyAsync(_ -> tables.open(folder), fileThreads);
    }

    private CompletableFuture<Void> restore(Manifest manifest) {
        return CompletableFuture.supplyAsync(() -> clearAllButMatches(manifest), fileThreads)
                .thenCompose(missing -> Futures.inTurn(missing, this::download));
    }

    /** Returns the files that are still needed, each created empty. */
    private List<Manifest.StoredFile> clearAllButMatches(Manifest manifest) {
        Map<String, Manifest.StoredFile> missing = new TreeMap<>();
        manifest.files().forEach(file -> missing.put(file.name(), file));
        LocalFiles.createFolder(folder);
        for (Path path : LocalFiles.list(folder)) {
            Manifest.StoredFile wanted = missing.get(path.getFileName().toString());
            if (wanted != null && matches(path, wanted)) {
                missing.remove(wanted.name());
            } else {
                LocalFiles.delete(path);
            }
        }
        missing.keySet().forEach(name -> LocalFiles.append(folder.resolve(name), List.of()));
        return List.copyOf(missing.values());
    }

    private static boolean matches(Path path, Manifest.StoredFile wanted) {
        long offset = 0;
        for (Manifest.Section section : wanted.sections()) {
            int size = section.blob().id().size();
            Bytes local = LocalFiles.read(path, offset, size);
            if (local.length() != size || local.crc32c() != section.crc32c()) {
                return false;
            }
            offset += size;
        }
        return LocalFiles.read(path, offset, 1).isEmpty();
    }

    private CompletableFuture<Void> download(Manifest.StoredFile file) {
        return Futures.inTurn(
                file.sections(),
                section -> blobs.get(section.blob(), 0, section.blob().id().size())
                        .thenAcceptAsync(
                                slices -> LocalFiles.append(folder.resolve(file.name()), slices), fileThreads));
    }
}
