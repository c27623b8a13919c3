package io.octavo.gateway.payload;

import io.octavo.gateway.request.Headers;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Content-Encoding header, in which {@code aws-chunked} is about the request and the rest is about the object. */
public final class ContentEncoding {
    private static final String HEADER = "content-encoding";

    private ContentEncoding() {}

    /** What to store with the object, or null if nothing is left. */
    public static @Nullable String stored(Headers headers) {
        String sent = headers.get(HEADER);
        if (sent == null || !namesAwsChunked(headers)) {
            return sent;
        }
        String rest = codings(sent)
                .filter(coding -> !coding.isBlank() && !isAwsChunked(coding))
                .collect(Collectors.joining(","))
                .trim();
        return rest.isEmpty() ? null : rest;
    }

    static boolean namesAwsChunked(Headers headers) {
        String sent = headers.get(HEADER);
        return sent != null && codings(sent).anyMatch(ContentEncoding::isAwsChunked);
    }

    private static Stream<String> codings(String header) {
        return Arrays.stream(header.split(",", -1));
    }

    private static boolean isAwsChunked(String coding) {
        return coding.trim().equalsIgnoreCase("aws-chunked");
    }
}
