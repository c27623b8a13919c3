package io.octavo.gateway.cli;

import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.cluster.model.AccessKey;
import io.octavo.cluster.model.UserId;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.RootCredentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one key of the root user. The store holds it; the file is a convenience that is written again when it is lost.
 *
 * @param file null when the key comes from the environment
 */
record RootKey(
        AccessKey key, boolean generatedNow, @Nullable Path file) {

    private static final String ID_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    private static final String SECRET_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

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
        AccessKey key = existing.orElseGet(
                () -> new AccessKey("OCT" + randomText(ID_LETTERS, 17), randomText(SECRET_LETTERS, 40), UserId.ROOT));
        Path file = RootCredentials.save(key, stateFolder);
        if (existing.isEmpty()) {
            keys.put(key);
        }
        return new RootKey(key, existing.isEmpty(), file);
    }

    private static List<AccessKey> rootKeys(AccessKeys keys) {
        return keys.list().stream()
                .filter(key -> key.user().equals(UserId.ROOT))
                .toList();
    }

    private static String randomText(String letters, int length) {
        return new SecureRandom()
                .ints(length, 0, letters.length())
                .mapToObj(index -> letters.substring(index, index + 1))
                .collect(Collectors.joining());
    }
}
