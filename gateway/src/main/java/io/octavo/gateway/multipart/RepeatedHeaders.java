package io.octavo.gateway.multipart;

import io.octavo.cluster.model.Attributes;
import io.octavo.gateway.access.Access;
import io.octavo.gateway.encryption.EncryptionHeaders;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import java.util.List;

/**
 * An upload's encryption, lock, tags and ACL are settled when it begins. Some clients repeat those headers on its parts
 * or its completion, which is harmless. To ask for something else there is refused, since it would not be done.
 */
final class RepeatedHeaders {
    private static final List<String> SETTLED_PREFIXES =
            List.of("x-amz-object-lock-", "x-amz-tagging", "x-amz-acl", "x-amz-grant-");

    private RepeatedHeaders() {}

    /** Compares with the attributes of the upload, and with the headers that began it. */
    static void requireUnchanged(Headers headers, Attributes attributes, List<Attributes.Field> asked) {
        EncryptionHeaders.requireMet(headers, attributes.encryption());
        for (Attributes.Field header : Access.testable(headers)) {
            boolean holdsAnyway = header.value().isEmpty()
                    || (header.equals(new Attributes.Field("x-amz-acl", "private")) && attributes.grants() == null);
            if (SETTLED_PREFIXES.stream().anyMatch(header.name()::startsWith)
                    && !asked.contains(header)
                    && !holdsAnyway) {
                throw S3Exception.invalidArgument(
                        header.name(),
                        header.value(),
                        "The upload was not begun with this " + header.name() + ", and cannot take it later.");
            }
        }
    }
}
