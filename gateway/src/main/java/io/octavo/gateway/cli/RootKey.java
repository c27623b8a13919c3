package io.octavo.gateway.cli;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.gateway.auth.Secrets;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.RootCredentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one key of the root user. The store holds it; the file is a convenience that is written again when it is lost.
 *
 * @param file null when the key comes from the environment
 */
record RootKey(
        AccessKey key, boolean generatedNow, @Nullable Path file) {

    private static final Logger LOG = LoggerFactory.getLogger(RootKey.class);

    /** Makes this the only root key. The others go first, so that a crash in between cannot leave an old one valid. */
    static RootKey install(AccessKeys keys, AccessKey key, Path stateFolder) {
        List<AccessKey> existing = rootKeys(keys);
        if (!existing.equals(List.of(key))) {
            existing.forEach(old -> keys.remove(old.id()));
            keys.put(key);
            try {
                Files.deleteIfExists(stateFolder.resolve(RootCredentials.FILE_NAME));
            } catch (IOException failure) {
                throw new CommandException("Cannot remove the file of the previous root key: " + failure, failure);
            }
        }
        return new RootKey(key, false, null);
    }

    static RootKey findOrGenerate(AccessKeys keys, Path stateFolder) {
        Optional<AccessKey> existing = rootKeys(keys).stream().findFirst();
        AccessKey key = existing.orElseGet(() -> Secrets.newKey(UserId.ROOT));
        Path file = RootCredentials.save(key, stateFolder);
        // The founders of a cluster all get here at once.
        AccessKey first = existing.orElseGet(() -> keys.addFirst(key));
        return first.equals(key)
                ? new RootKey(key, existing.isEmpty(), file)
                : new RootKey(first, false, RootCredentials.save(first, stateFolder));
    }

    /** The file of a generated key, written again if the state folder has moved or been emptied. Null if that fails. */
    synchronized @Nullable Path keptIn(Path stateFolder) {
        Path kept = stateFolder.resolve(RootCredentials.FILE_NAME);
        try {
            return file == null || !Files.isDirectory(stateFolder)
                    ? null
                    : Files.exists(kept) ? kept : RootCredentials.save(key, stateFolder);
        } catch (CommandException unwritable) {
            LOG.debug("The root key is not saved", unwritable);
            return null;
        }
    }

    private static List<AccessKey> rootKeys(AccessKeys keys) {
        return keys.list().stream()
                .filter(key -> key.user().equals(UserId.ROOT))
                .toList();
    }
}
