package io.octavo.gateway.error;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * An answer that refuses a request. It has no stack trace, since it is no fault of the program and a missing key is
 * as common as a present one. Its message and details may quote the client, so whoever writes them must escape them.
 */
public final class S3Exception extends RuntimeException {
    private final S3Error error;
    private final Map<String, String> details = new LinkedHashMap<>();
    private final Map<String, String> headers = new LinkedHashMap<>();

    public S3Exception(S3Error error, String message) {
        super(message, null, false, false);
        this.error = error;
    }

    /** An {@code InvalidArgument} that names the header, parameter or field at fault. */
    public static S3Exception invalidArgument(String name, String value, String message) {
        return S3Error.INVALID_ARGUMENT
                .exception(message)
                .withDetail("ArgumentName", name)
                .withDetail("ArgumentValue", value);
    }

    /** Adds an element to the error document. */
    public S3Exception withDetail(String element, String text) {
        details.put(element, text);
        return this;
    }

    /** Adds a header to the response. */
    public S3Exception withHeader(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public S3Error error() {
        return error;
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }

    public Map<String, String> details() {
        return Collections.unmodifiableMap(details);
    }

    public Map<String, String> headers() {
        return Collections.unmodifiableMap(headers);
    }
}
