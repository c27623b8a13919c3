package io.octavo.gateway.auth;

import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.net.URI;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Verifies the signature of a request, in whichever form it comes. Safe for any number of threads. */
public final class Authenticator {
    private final SignatureV4 version4;
    private final SignatureV2 version2;
    private final @Nullable String publicHost;

    /**
     * Verifies against these keys and this clock.
     *
     * @param publicUrl where clients send their requests, if that is a proxy that rewrites the Host header
     */
    public Authenticator(AccessKeys keys, InstantSource clock, @Nullable URI publicUrl) {
        Keyring keyring = new Keyring(keys, clock);
        Validity validity = new Validity(clock);
        this.version4 = new SignatureV4(keyring, validity);
        this.version2 = new SignatureV2(keyring, validity);
        this.publicHost = publicUrl == null ? null : hostHeader(publicUrl);
    }

    /**
     * Who sent the request.
     *
     * @param hostBucket the bucket that the host names, or null if the request is in path style
     * @throws S3Exception if there is a signature and it is ill-formed, out of date or wrong
     */
    public Caller authenticate(RequestHead head, @Nullable String hostBucket) {
        String authorization = head.sentHeaders().get("authorization");
        boolean inQueryV4 = ClaimV4.isInQuery(head);
        boolean inQueryV2 = SignatureV2.isInQuery(head);
        if (authorization == null || authorization.isEmpty()) {
            if (inQueryV4 && inQueryV2) {
                throw signedTwice();
            }
            if (inQueryV4) {
                return version4.verify(head, ClaimV4.fromQuery(head), hosts(head, hostBucket));
            }
            return inQueryV2 ? version2.verifyQuery(head, hostBucket) : Caller.ANONYMOUS;
        }
        if (inQueryV4 || inQueryV2) {
            throw signedTwice();
        }
        if (authorization.startsWith(ClaimV4.HEADER_PREFIX)) {
            String payloadHash = head.sentHeaders().get(ClaimV4.PAYLOAD_HASH_HEADER);
            return version4.verify(
                    head, ClaimV4.fromHeader(head, authorization, Credential.S3, payloadHash), hosts(head, hostBucket));
        }
        if (authorization.startsWith(SignatureV2.HEADER_PREFIX)) {
            return version2.verifyHeader(head, authorization, hostBucket);
        }
        // The header is not quoted, since it may be a password meant for another server.
        throw S3Error.INVALID_ARGUMENT
                .exception("The Authorization header must start with AWS4-HMAC-SHA256 or AWS.")
                .withDetail("ArgumentName", "Authorization");
    }

    /** Who sent a request to STS, whose signature is of Version 4, in a header, and over the whole body. */
    public Caller authenticateForSts(RequestHead head, Bytes body) {
        String authorization = head.sentHeaders().get("authorization");
        if (authorization == null || !authorization.startsWith(ClaimV4.HEADER_PREFIX)) {
            return Caller.ANONYMOUS;
        }
        String hash = HexFormat.of()
                .formatHex(Hasher.hash(ChecksumAlgorithm.SHA256, body).toArray());
        return version4.verify(head, ClaimV4.fromHeader(head, authorization, "sts", hash), hosts(head, null));
    }

    /**
     * Who signed the policy of a POST form. Enforcing that policy is up to the reader of the form.
     *
     * @param fields the form's fields by lower-case name
     * @throws S3Exception if there is a signature and it is incomplete or wrong
     */
    public Caller authenticateForm(Map<String, String> fields) {
        String token = fields.get(Session.TOKEN_NAME);
        if (fields.containsKey("x-amz-signature") || fields.containsKey("x-amz-credential")) {
            if (!field(fields, "x-amz-algorithm").equals(ClaimV4.ALGORITHM)) {
                throw S3Exception.invalidArgument(
                        "x-amz-algorithm", field(fields, "x-amz-algorithm"), "The algorithm must be AWS4-HMAC-SHA256.");
            }
            Credential credential = Credential.parse(
                    field(fields, "x-amz-credential"),
                    field(fields, "x-amz-date"),
                    Credential.S3,
                    S3Error.INVALID_ARGUMENT);
            return version4.verifyPolicy(credential, token, field(fields, "policy"), field(fields, "x-amz-signature"));
        }
        if (fields.containsKey("signature") || fields.containsKey("awsaccesskeyid")) {
            return version2.verifyPolicy(
                    field(fields, "awsaccesskeyid"), token, field(fields, "policy"), field(fields, "signature"));
        }
        return Caller.ANONYMOUS;
    }

    /** The public host keeps the request's style, or a signature for one object would be good for another. */
    private List<String> hosts(RequestHead head, @Nullable String hostBucket) {
        if (publicHost == null) {
            return List.of(head.host());
        }
        return List.of(head.host(), hostBucket == null ? publicHost : hostBucket + "." + publicHost);
    }

    static String hostHeader(URI url) {
        if (url.getHost() == null) {
            throw new IllegalArgumentException("the public URL names no host: " + url);
        }
        int defaultPort = "https".equalsIgnoreCase(url.getScheme()) ? 443 : 80;
        return url.getPort() < 0 || url.getPort() == defaultPort ? url.getHost() : url.getHost() + ":" + url.getPort();
    }

    private static String field(Map<String, String> fields, String name) {
        String value = fields.get(name);
        if (value == null) {
            throw S3Exception.invalidArgument(
                    name, "", "A signed form needs a field named " + name + " before the file.");
        }
        return value;
    }

    private static S3Exception signedTwice() {
        return S3Error.INVALID_ARGUMENT.exception(
                "A request may have only one of an Authorization header, an X-Amz-Signature and a Signature parameter.");
    }
}
