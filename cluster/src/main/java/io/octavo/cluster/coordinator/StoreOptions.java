package io.octavo.cluster.coordinator;

import io.octavo.cluster.disks.DiskPaths;
import io.octavo.cluster.encryption.StoreKey;
import io.octavo.cluster.erasure.Species;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the operator asks of a store.
 *
 * @param disks in any order
 * @param species null to let the number of disks decide, or to take an existing store as it is
 * @param erasable the volumes among the disks whose unknown contents may be erased
 * @param key null for a store that is not encrypted
 * @param acceptsLoss whether disks in doubt are to be taken at their word, though changes may have been lost with them
 */
public record StoreOptions(
        List<Path> disks,
        @Nullable Species species,
        List<Path> erasable,
        @Nullable StoreKey key,
        boolean acceptsLoss) {
    public StoreOptions {
        disks = disks.stream().map(DiskPaths::absolute).toList();
        erasable = erasable.stream().map(DiskPaths::absolute).toList();
    }

    public StoreOptions(List<Path> disks, @Nullable Species species) {
        this(disks, species, List.of(), null, false);
    }

    void requireKey(UUID store, Bytes keyCheck) {
        if (!keyCheck.equals(keyCheck(store))) {
            throw new StartRefusedException(
                    keyCheck.isEmpty()
                            ? "The store was made without encryption: leave out --key-file, or give empty folders for a new store"
                            : key == null
                                    ? "The store is encrypted: give its key with --key-file"
                                    : "The key in --key-file is not the one that this store is encrypted with");
        }
    }

    Bytes keyCheck(UUID store) {
        return key == null ? Bytes.EMPTY : key.check(store);
    }
}
