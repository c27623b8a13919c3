package io.octavo.gateway.auth;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.Parameter;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RawText;
import io.octavo.gateway.request.RequestHead;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Verifies Signature Version 2, with which boto3 and s3cmd still presign. */
record SignatureV2(Keyring keyring, Validity validity) {
    static final String HEADER_PREFIX = "AWS ";

    /**
     * The only query parameters that this version signs. Every one that selects an operation belongs here, even those
     * that are newer than the signers: otherwise adding it to a presigned URL would turn that into another request.
     */
    static final Set<String> SUB_RESOURCES = Set.of(
            "accelerate",
            "acl",
            "analytics",
            "attributes",
            "cors",
            "delete",
            "encryption",
            "inventory",
            "legal-hold",
            "lifecycle",
            "location",
            "logging",
            "metrics",
            "notification",
            "object-lock",
            "ownershipControls",
            "partNumber",
            "policy",
            "policyStatus",
            "publicAccessBlock",
            "renameObject",
            "replication",
            "requestPayment",
            "response-cache-control",
            "response-content-disposition",
            "response-content-encoding",
            "response-content-language",
            "response-content-type",
            "response-expires",
            "restore",
            "retention",
            "select",
            "select-type",
            "tagging",
            "torrent",
            "uploadId",
            "uploads",
            "versionId",
            "versioning",
            "versions",
            "website");

    static boolean isInQuery(RequestHead head) {
        return head.hasParameter("AWSAccessKeyId") || head.hasParameter("Signature");
    }

    Caller verifyHeader(RequestHead head, String authorization, @Nullable String hostBucket) {
        int colon = authorization.lastIndexOf(':');
        if (colon <= HEADER_PREFIX.length()) {
            throw S3Exception.invalidArgument(
                    "Authorization", authorization, "The header must have the form AWS KEY:SIGNATURE.");
        }
        Headers sent = head.sentHeaders();
        validity.requireRecent(Validity.signingTime(sent));
        String date = sent.has("x-amz-date") ? "" : valueOrEmpty(sent, "date");
        return verify(
                        head,
                        hostBucket,
                        authorization.substring(HEADER_PREFIX.length(), colon),
                        date,
                        authorization.substring(colon + 1))
                .signed(Signing.V2_HEADER, null);
    }

    /** The URL does not say when it was signed, so its lifetime cannot be limited. */
    Caller verifyQuery(RequestHead head, @Nullable String hostBucket) {
        String keyId = head.parameter("AWSAccessKeyId");
        String expires = head.parameter("Expires");
        String signature = head.parameter("Signature");
        if (keyId == null || expires == null || signature == null) {
            throw S3Error.ACCESS_DENIED.exception(
                    "A presigned URL needs the parameters AWSAccessKeyId, Expires and Signature.");
        }
        long expiry = Decimal.parse(expires);
        if (expiry < 0) {
            throw S3Error.ACCESS_DENIED.exception("Expires must be a number of seconds since 1970.");
        }
        validity.requireUnexpired(expiry);
        // Base64 has no spaces: one here is a plus sign that was not escaped.
        return verify(head, hostBucket, keyId, expires, signature.replace(' ', '+'))
                .signed(Signing.V2_QUERY, null);
    }

    Caller verifyPolicy(String keyId, @Nullable String token, String policy, String signature) {
        Keyring.Signer signer = keyring.find(keyId, token);
        if (!keyring.version2(signer.key()).matchesBase64(RawText.of(policy), signature)) {
            throw Hmac.mismatch(signer.key().id(), Masking.FORM_POLICY, signature);
        }
        return signer.signed(Signing.V2_FORM, null);
    }

    private Keyring.Signer verify(
            RequestHead head, @Nullable String hostBucket, String keyId, String date, String signature) {
        String before = head.method()
                + '\n'
                + valueOrEmpty(head.headers(), "content-md5")
                + '\n'
                + valueOrEmpty(head.headers(), "content-type")
                + '\n'
                + date
                + '\n'
                + amzHeaders(head.headers());
        String after = subResources(head);
        return verifyAny(
                keyring.find(keyId, head.header(Session.TOKEN_NAME)),
                resources(head, hostBucket).stream()
                        .map(resource -> before + resource + after)
                        .toList(),
                signature);
    }

    private Keyring.Signer verifyAny(Keyring.Signer signer, List<String> stringsToSign, String signature) {
        Hmac hmac = keyring.version2(signer.key());
        for (String stringToSign : stringsToSign) {
            if (hmac.matchesBase64(stringToSign, signature)) {
                return signer;
            }
        }
        throw Hmac.mismatch(signer.key().id(), stringsToSign.getFirst(), signature);
    }

    /** The ways to spell what the request names, first as it was sent. */
    private static List<String> resources(RequestHead head, @Nullable String hostBucket) {
        String prefix = hostBucket == null ? "" : "/" + hostBucket;
        String sent = prefix + head.rawPath();
        String standard = prefix + PercentEncoding.encodePath(head.path());
        // botocore asks for /bucket and signs /bucket/.
        boolean bareBucket = standard.length() > 1 && standard.indexOf('/', 1) < 0;
        return List.of(sent, bareBucket ? standard + '/' : standard);
    }

    /** Those in the query count too, so none can be added there. */
    private static String amzHeaders(Headers headers) {
        StringBuilder out = new StringBuilder();
        for (String name : new TreeSet<>(headers.names())) {
            if (name.startsWith("x-amz-")) {
                out.append(name).append(':').append(valueOrEmpty(headers, name)).append('\n');
            }
        }
        return out.toString();
    }

    private static String subResources(RequestHead head) {
        List<Parameter> signed = new ArrayList<>(head.parameters());
        signed.removeIf(parameter -> !SUB_RESOURCES.contains(parameter.name()));
        signed.sort(Comparator.comparing(Parameter::name));
        StringBuilder out = new StringBuilder();
        for (Parameter parameter : signed) {
            out.append(out.isEmpty() ? '?' : '&').append(parameter.name());
            if (!parameter.value().isEmpty()) {
                out.append('=').append(RawText.of(parameter.value()));
            }
        }
        return out.toString();
    }

    private static String valueOrEmpty(Headers headers, String name) {
        return Objects.requireNonNullElse(headers.get(name), "").trim();
    }
}
