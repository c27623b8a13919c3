package io.octavo.gateway.command;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.gateway.request.SavedText;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The root key outside the store: in the environment, or in a file in the format of the aws cli's credentials. */
public final class RootCredentials {
    public static final String FILE_NAME = "root-credentials";
    private static final Pattern FILE_FORM =
            Pattern.compile("aws_access_key_id\\h*=\\h*(\\S+)\\s+aws_secret_access_key\\h*=\\h*(\\S+)");

    private RootCredentials() {}

    /** The key in the environment, if any. Throws {@link IllegalArgumentException} for an unusable one. */
    public static @Nullable AccessKey fromEnvironment(Map<String, String> environment) {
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

    /** The file is private from the moment that it exists. */
    public static Path save(AccessKey key, Path folder) {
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

    /** Empty unless this is a file that {@link #save} wrote, and this user may read it. */
    static Optional<AccessKey> load(Path file) {
        if (!file.endsWith(FILE_NAME)) {
            return Optional.empty();
        }
        try {
            Matcher key = FILE_FORM.matcher(SavedText.lenient(Bytes.wrap(Files.readAllBytes(file))));
            return key.find() ? Optional.of(new AccessKey(key.group(1), key.group(2), UserId.ROOT)) : Optional.empty();
        } catch (IOException _) {
            return Optional.empty();
        }
    }
}
