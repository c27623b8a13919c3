package io.octavo.gateway.cli;

import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.request.SavedText;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The variables that hold secrets. Each may name a file instead, as Docker and systemd hand secrets over. */
final class SecretVariables {
    private static final List<String> NAMES = List.of(
            "OCTAVO_ACCESS_KEY",
            "OCTAVO_SECRET_KEY",
            "OCTAVO_CLUSTER_SECRET",
            "OCTAVO_TEMPLATE_ACCESS_KEY",
            "OCTAVO_TEMPLATE_SECRET_KEY");
    private static final int FILE_BYTES_MAX = 4096;

    private SecretVariables() {}

    /** The environment with each secret in its own variable, rid of what an editor puts around it. */
    static Map<String, String> resolve(Map<String, String> environment) {
        Map<String, String> resolved = new HashMap<>(environment);
        for (String name : NAMES) {
            String value = environment.getOrDefault(name, "");
            String file = environment.getOrDefault(name + "_FILE", "");
            if (!file.isEmpty() && !value.isEmpty()) {
                throw new CommandException(Exit.USAGE, "Set %s or %s_FILE, not both".formatted(name, name));
            }
            if (!file.isEmpty()) {
                resolved.put(name, read(name + "_FILE", file));
            } else if (!value.isEmpty()) {
                resolved.put(name, trimmed(value));
            }
        }
        return Map.copyOf(resolved);
    }

    private static String read(String variable, String file) {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            byte[] content = in.readNBytes(FILE_BYTES_MAX + 1);
            String secret = trimmed(SavedText.lenient(Bytes.wrap(content)));
            if (content.length > FILE_BYTES_MAX || !secret.matches("[^\\p{Cc}\\uFFFD]+")) {
                throw new CommandException(
                        Exit.USAGE, "%s: %s must hold one line of text, and no more".formatted(variable, file));
            }
            return secret;
        } catch (IOException failure) {
            // A secret that was put in the wrong variable is no file, and must not be shown.
            throw new CommandException(
                    Exit.USAGE,
                    "The file that %s names cannot be read (%s)"
                            .formatted(variable, failure.getClass().getSimpleName()));
        }
    }

    private static String trimmed(String text) {
        return text.replaceAll("^[\\uFEFF\\h\\v]+|[\\h\\v]+$", "");
    }
}
