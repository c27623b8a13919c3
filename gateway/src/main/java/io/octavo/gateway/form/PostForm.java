package io.octavo.gateway.form;

import static java.util.Objects.requireNonNull;

import io.octavo.gateway.auth.Authenticator;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A browser's upload that has been read as far as its file, whose signature has verified and whose policy allows it.
 * Whether the caller may write the key is still to be decided.
 */
public final class PostForm {
    private static final String FILENAME_VARIABLE = "${filename}";
    private static final Set<String> STANDARD_HEADERS = Set.of(
            "cache-control",
            "content-disposition",
            "content-encoding",
            "content-language",
            "content-md5",
            "content-type",
            "expires");
    private static final Set<String> SIGNATURE_FIELDS =
            Set.of("x-amz-algorithm", "x-amz-credential", "x-amz-date", "x-amz-signature");

    private final Caller caller;
    private final Map<String, String> fields;
    private final Headers headers;
    private final Payload file;

    private PostForm(Caller caller, Map<String, String> fields, Body file) {
        this.caller = caller;
        this.fields = fields;
        this.headers = asHeaders(fields);
        this.file = Payload.openFormFile(headers, file);
    }

    /**
     * Reads the fields of a form that was posted to a bucket.
     *
     * @throws S3Exception if the form is ill-formed, wrongly signed or against its policy
     */
    public static PostForm read(RequestHead head, Body raw, String bucket, Authenticator authenticator, Instant now) {
        FormReader reader = new FormReader(head.header("content-type"), raw);
        FormReader.Prelude prelude = reader.readPrelude();
        Map<String, String> fields = withFilename(prelude);
        if (fields.getOrDefault("key", "").isEmpty()) {
            throw S3Exception.invalidArgument(
                    "key", "", "The form needs a field named key, which is not empty, before the file.");
        }
        Caller caller = authenticator.authenticateForm(prelude.fields());
        if (!fields.computeIfAbsent("bucket", _ -> bucket).equals(bucket)) {
            throw S3Error.ACCESS_DENIED.exception("The form names another bucket than the one to which it was posted.");
        }
        String encodedPolicy = prelude.fields().get("policy");
        if (encodedPolicy == null) {
            return new PostForm(caller, fields, reader::nextOfFile);
        }
        PostPolicy policy = PolicyParser.parse(encodedPolicy);
        policy.enforce(fields, now);
        return new PostForm(caller, fields, policy.sizes().enforceOn(reader::nextOfFile));
    }

    /** Who signed the policy. */
    public Caller caller() {
        return caller;
    }

    /** Not empty, but perhaps too long. */
    public String key() {
        return requireNonNull(fields.get("key"));
    }

    /** A field's text, by a name in any case: {@code success_action_status}, {@code tagging} and so on. */
    public @Nullable String field(String name) {
        return fields.get(name.toLowerCase(Locale.ROOT));
    }

    /** The fields that a PUT would have sent as headers, as those headers. */
    public Headers headers() {
        return headers;
    }

    /** The file, whose length is not declared. It is held to the policy's range and to any digest among the fields. */
    public Payload file() {
        return file;
    }

    /** The policy applies to the fields as they are after this, so that a file's name cannot get around it. */
    private static Map<String, String> withFilename(FormReader.Prelude prelude) {
        Map<String, String> expanded = new LinkedHashMap<>();
        long length = 0;
        for (Map.Entry<String, String> field : prelude.fields().entrySet()) {
            String value = field.getValue();
            int uses = (value.length() - value.replace(FILENAME_VARIABLE, "").length()) / FILENAME_VARIABLE.length();
            length += value.length() + (long) uses * prelude.filename().length();
            if (length > FormReader.FIELDS_LENGTH_MAX) {
                throw FormReader.tooLong();
            }
            expanded.put(field.getKey(), value.replace(FILENAME_VARIABLE, prelude.filename()));
        }
        return expanded;
    }

    private static Headers asHeaders(Map<String, String> fields) {
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        fields.forEach((name, value) -> {
            if (name.equals("acl")) {
                headers.add(Headers.fromText("x-amz-acl", value));
            } else if (STANDARD_HEADERS.contains(name)
                    || (name.startsWith("x-amz-") && !SIGNATURE_FIELDS.contains(name))) {
                headers.add(Headers.fromText(name, value));
            }
        });
        return Headers.of(headers);
    }
}
