package io.octavo.gateway.route;

import static java.util.Objects.requireNonNull;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Headers;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Refuses headers that ask for something that the store would not do, so that no client believes that it was done. */
public final class UnenforcedHeaders {
    private static final List<Feature> FEATURES = List.of(
            new Feature("x-amz-server-side-encryption", "Server-side encryption", Set.of()),
            new Feature("x-amz-copy-source-server-side-encryption", "Server-side encryption", Set.of()),
            new Feature("x-amz-object-lock-", "Object lock", Set.of()),
            new Feature("x-amz-bucket-object-lock-", "Object lock", Set.of("false")),
            new Feature("x-amz-tagging-directive", "This tagging directive", Set.of("copy", "replace")),
            new Feature("x-amz-tagging", "Tagging", Set.of("")),
            new Feature("x-amz-grant-", "Granting access", Set.of()),
            new Feature("x-amz-acl", "An ACL other than private", Set.of("", "private", "bucket-owner-full-control")),
            new Feature("x-amz-object-ownership", "This kind of ownership", Set.of("bucketownerenforced")),
            new Feature("x-amz-website-redirect-location", "Website hosting", Set.of()),
            new Feature("x-amz-write-offset-bytes", "Appending", Set.of()),
            new Feature("x-amz-rename-source", "Renaming", Set.of()),
            new Feature("x-amz-if-match-", "A condition on size or time", Set.of()),
            new Feature("x-amz-mfa", "Multi-factor authentication", Set.of()));

    /** The headers that start with a prefix, and the values with which they ask for nothing. */
    private record Feature(String prefix, String title, Set<String> harmlessValues) {}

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
                if (feature.harmlessValues().contains(value.toLowerCase(Locale.ROOT))) {
                    return;
                }
                throw S3Error.NOT_IMPLEMENTED
                        .exception(feature.title() + " is not implemented.")
                        .withDetail("Header", name);
            }
        }
    }
}
