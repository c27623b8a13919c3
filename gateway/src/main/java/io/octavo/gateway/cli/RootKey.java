package io.octavo.gateway.cli;

import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.cluster.model.AccessKey;
import io.octavo.cluster.model.UserId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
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
    private static final String FILE_NAME = "root-credentials";
    private static final String ID_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    private static final String SECRET_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    /** The key in the environment, if any. Throws {@link IllegalArgumentException} for an unusable one. */
    static @Nullable AccessKey configured(Map<String, String> environment) {
        String id = environment.getOrDefault("OCTAVO_ACCESS_KEY", "").strip();
        String secret = environment.getOrDefault("OCTAVO_SECRET_KEY", "").strip();
        if (id.isEmpty() && secret.isEmpty()) {
            return null;
        }
        if (id.isEmpty() || secret.isEmpty()) {
            throw new IllegalArgumentException("OCTAVO_ACCESS_KEY and OCTAVO_SECRET_KEY must be set together");
        }
        if (!id.matches("[A-Za-z0-9._@+-]{3,128}")) {
            throw new IllegalArgumentException("OCTAVO_ACCESS_KEY must be 3 to 128 letters, digits or ._@+-");
        }
        if (!secret.matches("\\p{Graph}{8,128}")) {
            throw new IllegalArgumentException("OCTAVO_SECRET_KEY must be 8 to 128 ASCII characters without spaces");
        }
        return new AccessKey(id, secret, UserId.ROOT);
    }

    /** Makes this the only root key. The others go first, so that a crash in between cannot leave an old one valid. */
    static RootKey install(AccessKeys keys, AccessKey key, Path stateFolder) {
        List<AccessKey> existing = rootKeys(keys);
        if (!existing.equals(List.of(key))) {
            existing.forEach(old -> keys.remove(old.id()));
            keys.put(key);
            try {
                Files.deleteIfExists(stateFolder.resolve(FILE_NAME));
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
        Path file = save(key, stateFolder);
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

    /** In the format of the aws cli's credentials file. It is private from the moment that it exists. */
    private static Path save(AccessKey key, Path folder) {
        Path file = folder.resolve(FILE_NAME);
        try {
            Files.deleteIfExists(file);
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            return Files.writeString(
                    file,
                    "[default]\naws_access_key_id = " + key.id() + "\naws_secret_access_key = " + key.secret() + "\n");
        } catch (IOException failure) {
            throw new CommandException(
                    "Cannot save the root key in " + file + " (" + failure + "). Choose a writable --state", failure);
        }
    }

    private static String randomText(String letters, int length) {
        return new SecureRandom()
                .ints(length, 0, letters.length())
                .mapToObj(index -> letters.substring(index, index + 1))
                .collect(Collectors.joining());
    }
}
