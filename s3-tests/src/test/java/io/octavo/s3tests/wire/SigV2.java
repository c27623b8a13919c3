package io.octavo.s3tests.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import java.net.URLEncoder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;

/** Signature version 2, for path-style requests whose query is at most one sub-resource. */
public record SigV2(AwsBasicCredentials key) {
    public RawRequest sign(RawRequest request) {
        String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(Instant.now().atOffset(ZoneOffset.UTC));
        StringBuilder text = new StringBuilder(request.method + "\n");
        text.append(request.headers.getOrDefault("content-md5", "") + "\n");
        text.append(request.headers.getOrDefault("content-type", "") + "\n" + date + "\n");
        request.headers.forEach(
                (name, value) -> text.append(name.startsWith("x-amz-") ? name + ":" + value + "\n" : ""));
        return request.header("date", date)
                .header("authorization", "AWS " + key.accessKeyId() + ":" + signText(text + request.target));
    }

    public RawRequest presign(Endpoint endpoint, String method, String path, Instant expiry) {
        String signature = signText(method + "\n\n\n" + expiry.getEpochSecond() + "\n" + path);
        return new RawRequest(
                endpoint,
                method,
                path + "?AWSAccessKeyId=" + key.accessKeyId() + "&Expires=" + expiry.getEpochSecond() + "&Signature="
                        + URLEncoder.encode(signature, UTF_8));
    }

    public String signText(String text) {
        return Content.base64(Hmac.of("HmacSHA1", key.secretAccessKey().getBytes(UTF_8), text));
    }
}
