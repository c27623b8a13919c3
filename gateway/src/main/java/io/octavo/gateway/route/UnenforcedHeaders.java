package io.octavo.gateway.route;

import static java.util.Objects.requireNonNull;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Refuses headers that ask for something that the store would not do, so that no client believes that it was done. */
public final class UnenforcedHeaders {
    private static final List<Feature> FEATURES = List.of(
            new Feature("x-amz-server-side-encryption-context", "An encryption context"),
            new Feature("x-amz-website-redirect-location", "Website hosting"),
            new Feature("x-amz-rename-source", "Renaming"),
            new Feature("x-amz-if-match-", "A condition on size or time"),
            new Feature("x-amz-mfa", "Multi-factor authentication"));

    /** The operations that heed the headers with each prefix. The steps of an upload compare them with its start. */
    private static final Map<String, Set<Operation>> HEEDED_BY = Map.of(
            "x-amz-copy-source-range", Set.of(Operation.UPLOAD_PART_COPY),
            "x-amz-write-offset-bytes", Set.of(Operation.PUT_OBJECT),
            "x-amz-object-lock-",
                    Set.of(
                            Operation.PUT_OBJECT,
                            Operation.POST_OBJECT,
                            Operation.COPY_OBJECT,
                            Operation.CREATE_MULTIPART_UPLOAD,
                            Operation.UPLOAD_PART,
                            Operation.UPLOAD_PART_COPY,
                            Operation.COMPLETE_MULTIPART_UPLOAD));

    /** The headers that start with a prefix. */
    private record Feature(String prefix, String title) {}

    private UnenforcedHeaders() {}

    public static void refuse(Operation operation, Headers headers) {
        for (String name : headers.names()) {
            if (name.startsWith("x-amz-")) {
                check(operation, name, requireNonNull(headers.get(name)));
            }
        }
    }

    private static void check(Operation operation, String name, String value) {
        HEEDED_BY.forEach((prefix, operations) -> {
            if (name.startsWith(prefix) && !operations.contains(operation)) {
                throw S3Exception.invalidArgument(name, value, "This request cannot take " + name + ".");
            }
        });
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
