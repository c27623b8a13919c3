package io.octavo.gateway.cli.user;

import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.manage.Scope;
import io.octavo.gateway.policy.PolicyText;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a user a policy: from a file, or made for some buckets. */
final class PolicyFlags {
    @Option(
            names = "--read-only",
            paramLabel = "BUCKET",
            description = "Limit it to reading this bucket. May be repeated.")
    List<String> readOnly = new ArrayList<>();

    @Option(
            names = "--read-write",
            paramLabel = "BUCKET",
            description = "Limit it to reading and writing this bucket's objects. May be repeated.")
    List<String> readWrite = new ArrayList<>();

    @Option(
            names = "--policy",
            paramLabel = "FILE",
            description = "Limit it to what this policy, in AWS's language, allows.")
    @Nullable
    Path file;

    /** Null if no flag was given. */
    @Nullable
    String text() {
        boolean forBuckets = !readOnly.isEmpty() || !readWrite.isEmpty();
        if (file != null && forBuckets) {
            throw new CommandException(Exit.USAGE, "--policy cannot go with --read-only or --read-write");
        }
        return file != null ? read(file) : forBuckets ? forBuckets() : null;
    }

    private String forBuckets() {
        try {
            return new Scope(readOnly, readWrite).policy();
        } catch (AdminRefusal refusal) {
            throw new CommandException(Exit.USAGE, String.valueOf(refusal.getMessage()));
        }
    }

    private static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] sent = in.readNBytes(PolicyText.SENT_BYTES_MAX + 1);
            if (sent.length > PolicyText.SENT_BYTES_MAX) {
                throw new CommandException(
                        file + " is too long: a policy may have at most " + PolicyText.BYTES_MAX + " bytes");
            }
            return PolicyText.clean(Bytes.wrap(sent)).toUtf8();
        } catch (IOException failure) {
            throw new CommandException(
                    "Cannot read the policy " + file + " (" + failure.getClass().getSimpleName() + ")", failure);
        } catch (S3Exception refusal) {
            throw new CommandException(refusal.getMessage(), refusal);
        }
    }
}
