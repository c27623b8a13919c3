package io.octavo.gateway.manage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.octavo.gateway.admin.AdminJson;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.policy.Question;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The usual policy of a user: some buckets to read, and some to read and write. */
public record Scope(List<String> readOnly, List<String> readWrite) {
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

    private static final String BUCKET_NAME = "[a-z0-9.-]{3,63}";

    /** The scope whose policy is exactly this one, if there is any. */
    static Optional<Scope> of(Bytes policy) {
        JsonNode json;
        try {
            json = AdminJson.read(policy.toArray(), JsonNode.class);
        } catch (IOException failure) {
            throw new UncheckedIOException("a stored policy is not JSON", failure);
        }
        List<String> written = buckets(json.at("/Statement/2/Resource"));
        List<String> read = buckets(json.at("/Statement/1/Resource"));
        Scope scope = new Scope(
                read.stream().filter(bucket -> !written.contains(bucket)).toList(), written);
        return Optional.of(scope)
                .filter(guess -> !read.isEmpty() && guess.json().equals(json));
    }

    /** Refuses a scope without a bucket, and a name that no bucket can have, such as one with a wildcard. */
    public String policy() {
        if (readable().findAny().isEmpty()) {
            throw new AdminRefusal(400, "Name at least one bucket");
        }
        readable().forEach(bucket -> {
            if (!bucket.matches(BUCKET_NAME)) {
                throw new AdminRefusal(
                        400, "'" + bucket + "' is not a bucket's name. For anything finer, write a policy");
            }
        });
        return json().toPrettyString();
    }

    private Stream<String> readable() {
        return Stream.concat(readOnly.stream().filter(bucket -> !readWrite.contains(bucket)), readWrite.stream());
    }

    private ObjectNode json() {
        ObjectNode policy = JsonNodeFactory.instance.objectNode().put("Version", "2012-10-17");
        ArrayNode statements = policy.putArray("Statement");
        allow(statements, List.of("s3:ListAllMyBuckets"), Stream.of("*"));
        allow(statements, READING, readable().flatMap(Scope::resources));
        if (!readWrite.isEmpty()) {
            allow(statements, WRITING, readWrite.stream().flatMap(Scope::resources));
        }
        return policy;
    }

    private static void allow(ArrayNode statements, List<String> actions, Stream<String> resources) {
        ObjectNode statement = statements.addObject().put("Effect", "Allow");
        actions.forEach(statement.putArray("Action")::add);
        resources.forEach(statement.putArray("Resource")::add);
    }

    private static Stream<String> resources(String bucket) {
        return Stream.of(Question.ARN_PREFIX + bucket, Question.ARN_PREFIX + bucket + "/*");
    }

    private static List<String> buckets(JsonNode resources) {
        return resources
                .valueStream()
                .map(JsonNode::asText)
                .filter(arn -> arn.matches(Question.ARN_PREFIX + BUCKET_NAME))
                .map(arn -> arn.substring(Question.ARN_PREFIX.length()))
                .toList();
    }
}
