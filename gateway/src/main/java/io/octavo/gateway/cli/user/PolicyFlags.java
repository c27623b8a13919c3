package io.octavo.gateway.cli.user;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.policy.PolicyText;
import io.octavo.gateway.policy.Question;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a user a policy: from a file, or made for some buckets. */
final class PolicyFlags {
    private static final List<String> READING = List.of(
            "s3:ListBucket",
            "s3:ListBucketVersions",
            "s3:GetBucketLocation",
            "s3:GetBucketVersioning",
            "s3:GetBucketObjectLockConfiguration",
            "s3:GetObject*");

    /**
     * Nothing here removes a version by its id or changes a setting. What a stolen key covers in a versioned bucket stays,
     * until a lifecycle rule expires it.
     */
    private static final List<String> WRITING = List.of(
            "s3:CreateBucket",
            "s3:PutObject",
            "s3:DeleteObject",
            "s3:PutObjectTagging",
            "s3:DeleteObjectTagging",
            "s3:ListBucketMultipartUploads",
            "s3:ListMultipartUploadParts",
            "s3:AbortMultipartUpload");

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
        ObjectNode policy = JsonNodeFactory.instance.objectNode().put("Version", "2012-10-17");
        ArrayNode statements = policy.putArray("Statement");
        allow(statements, List.of("s3:ListAllMyBuckets"), Stream.of("*"));
        allow(
                statements,
                READING,
                Stream.concat(readOnly.stream(), readWrite.stream()).flatMap(PolicyFlags::resources));
        if (!readWrite.isEmpty()) {
            allow(statements, WRITING, readWrite.stream().flatMap(PolicyFlags::resources));
        }
        return policy.toPrettyString();
    }

    private static void allow(ArrayNode statements, List<String> actions, Stream<String> resources) {
        ObjectNode statement = statements.addObject().put("Effect", "Allow");
        actions.forEach(statement.putArray("Action")::add);
        resources.forEach(statement.putArray("Resource")::add);
    }

    private static Stream<String> resources(String bucket) {
        if (!bucket.matches("[a-z0-9.-]{3,63}")) {
            throw new CommandException(
                    Exit.USAGE, "'" + bucket + "' is not a bucket's name. For anything finer, write a --policy");
        }
        return Stream.of(Question.ARN_PREFIX + bucket, Question.ARN_PREFIX + bucket + "/*");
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
