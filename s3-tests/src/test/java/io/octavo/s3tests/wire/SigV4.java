package io.octavo.s3tests.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;

/** Signature version 4, for one key at one moment. The request's query must already be encoded canonically. */
public record SigV4(AwsBasicCredentials key, Instant time) {
    static final String ALGORITHM = "AWS4-HMAC-SHA256";

    private static final String REGION = "any-region-1";
    private static final DateTimeFormatter TIMESTAMP =
            DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

    public SigV4(AwsBasicCredentials key) {
        this(key, Instant.now());
    }

    /** Signs all the headers that the request has so far, and returns the signature. */
    public String sign(RawRequest request, String payloadHash) {
        request.header("x-amz-date", timestamp()).header("x-amz-content-sha256", payloadHash);
        String names = String.join(";", request.headers.keySet());
        String signature = signature(request.method, request.target, request.headers, payloadHash);
        request.header(
                "authorization",
                ALGORITHM + " Credential=" + credential() + ", SignedHeaders=" + names + ", Signature=" + signature);
        return signature;
    }

    public RawRequest presign(Endpoint endpoint, String method, String target, Duration validity) {
        String unsigned = target + (target.contains("?") ? "&" : "?")
                + "X-Amz-Algorithm=" + ALGORITHM
                + "&X-Amz-Credential=" + URLEncoder.encode(credential(), UTF_8)
                + "&X-Amz-Date=" + timestamp()
                + "&X-Amz-Expires=" + validity.toSeconds()
                + "&X-Amz-SignedHeaders=host";
        String signature =
                signature(method, unsigned, Map.of("host", endpoint.uri().getAuthority()), "UNSIGNED-PAYLOAD");
        return new RawRequest(endpoint, method, unsigned + "&X-Amz-Signature=" + signature);
    }

    String timestamp() {
        return TIMESTAMP.format(time);
    }

    String credential() {
        return key.accessKeyId() + "/" + scope();
    }

    /** Signs the lines that follow the algorithm, the time and the scope. */
    String signLines(String algorithm, String... lines) {
        return signText(String.join("\n", algorithm, timestamp(), scope(), String.join("\n", lines)));
    }

    String signText(String text) {
        byte[] derived = ("AWS4" + key.secretAccessKey()).getBytes(UTF_8);
        for (String step : scope().split("/", -1)) {
            derived = Hmac.of("HmacSHA256", derived, step);
        }
        return HexFormat.of().formatHex(Hmac.of("HmacSHA256", derived, text));
    }

    static String sha256Hex(byte[] bytes) {
        return HexFormat.of().formatHex(Content.digest("SHA-256", bytes));
    }

    private String scope() {
        return timestamp().substring(0, 8) + "/" + REGION + "/s3/aws4_request";
    }

    private String signature(String method, String target, Map<String, String> sortedHeaders, String payloadHash) {
        String[] pathAndQuery = target.split("\\?", 2);
        String query = pathAndQuery.length == 1 ? "" : canonicalQuery(pathAndQuery[1]);
        StringBuilder headers = new StringBuilder();
        sortedHeaders.forEach((name, value) -> headers.append(name + ":" + value.replaceAll(" +", " ") + "\n"));
        String canonical = String.join(
                "\n", method, pathAndQuery[0], query, headers, String.join(";", sortedHeaders.keySet()), payloadHash);
        return signLines(ALGORITHM, sha256Hex(canonical.getBytes(UTF_8)));
    }

    private static String canonicalQuery(String query) {
        return Stream.of(query.split("&", -1))
                .map(pair -> pair.contains("=") ? pair.replace(";", "%3B") : pair + "=")
                .sorted(Comparator.comparing(pair -> pair.substring(0, pair.indexOf('='))))
                .collect(Collectors.joining("&"));
    }
}
