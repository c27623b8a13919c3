package io.octavo.s3tests.wire;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Map;
import software.amazon.awssdk.auth.credentials.AwsCredentials;

/** What a browser holds once it has signed in to the admin API. */
public record BrowserSession(String cookie, String token) {
    public static final String TOKEN = "x-octavo-token";

    public static RawRequest signingIn(Admin admin, AwsCredentials key) throws IOException {
        return admin.request("sign-in", Map.of("accessKey", key.accessKeyId(), "secretKey", key.secretAccessKey()))
                .header("content-type", "application/json");
    }

    public static BrowserSession begin(Admin admin, AwsCredentials key) throws IOException {
        RawResponse answer = signingIn(admin, key).send().expect(200);
        return new BrowserSession(
                answer.header("set-cookie").replaceFirst(";.*", ""),
                new ObjectMapper().readTree(answer.body()).get("token").asText());
    }

    public RawResponse send(RawRequest request) throws IOException {
        return request.header("cookie", cookie).header(TOKEN, token).send();
    }
}
