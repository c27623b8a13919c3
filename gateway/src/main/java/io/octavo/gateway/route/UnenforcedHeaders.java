package io.octavo.gateway.route;

import static java.util.Objects.requireNonNull;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Headers;
import java.util.List;

/** Refuses headers that ask for something that the store would not do, so that no client believes that it was done. */
public final class UnenforcedHeaders {
    private static final List<Feature> FEATURES = List.of(
            new Feature("x-amz-server-side-encryption-context", "An encryption context"),
            new Feature("x-amz-website-redirect-location", "Website hosting"),
            new Feature("x-amz-write-offset-bytes", "Appending"),
            new Feature("x-amz-rename-source", "Renaming"),
            new Feature("x-amz-if-match-", "A condition on size or time"),
            new Feature("x-amz-mfa", "Multi-factor authentication"));

    /** The headers that start with a prefix. */
    private record Feature(String prefix, String title) {}

    private UnenforcedHeaders() {}

    public static void refuse(Headers headers) {
        for (String name : headers.names()) {
            if (name.startsWith("x-amz-")) {
                check(name, requireNonNull(headers.get(name)));
            }
        }
    }

    private static void check(String name, String value) {
        if (name.equals("x-amz-storage-class") && !value.equals("STANDARD")) {
            throw S3Error.INVALID_STORAGE_CLASS
                    .exception("The only storage class is STANDARD.")
                    .withDetail("StorageClassRequested", value);
        }
        for (Feature feature : FEATURES) {
            if (name.startsWith(feature.prefix())) {

                throw S3Error.NOT_IMPLEMENTED
                        .exception(feature.title() + " is not implemented.")
                        .withDetail("Header", name);
            }
        }
    }
}
