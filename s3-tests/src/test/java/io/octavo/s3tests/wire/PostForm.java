package io.octavo.s3tests.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A browser's upload form, and the policy that its page has signed. */
public final class PostForm {
    private static final String BOUNDARY = "----OctavoFormBoundary7MA4YWxk";

    private final Endpoint endpoint;
    private final String bucket;
    private final Map<String, String> fields = new LinkedHashMap<>();
    private final List<String> conditions = new ArrayList<>();
    private Instant expiry = Instant.now().plusSeconds(600);

    public PostForm(Endpoint endpoint, String bucket) {
        this.endpoint = endpoint;
        this.bucket = bucket;
        condition("{\"bucket\": \"" + bucket + "\"}");
    }

    public PostForm field(String name, String value) {
        fields.put(name, value);
        return this;
    }

    public PostForm condition(String json) {
        conditions.add(json);
        return this;
    }

    /** A field, and a condition that allows only this value. */
    public PostForm fixed(String name, String value) {
        return field(name, value).condition("{\"" + name + "\": \"" + value + "\"}");
    }

    public PostForm expiring(Instant time) {
        expiry = time;
        return this;
    }

    public PostForm signV4() {
        SigV4 signer = new SigV4(endpoint.key());
        fixed("x-amz-algorithm", SigV4.ALGORITHM)
                .fixed("x-amz-credential", signer.credential())
                .fixed("x-amz-date", signer.timestamp());
        return field("policy", policy()).field("x-amz-signature", signer.signText(policy()));
    }

    public PostForm signV2() {
        return field("AWSAccessKeyId", endpoint.key().accessKeyId())
                .field("policy", policy())
                .field("signature", new SigV2(endpoint.key()).signText(policy()));
    }

    public RawResponse submit(String filename, byte[] file) throws IOException {
        String opening = "--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=";
        StringBuilder before = new StringBuilder();
        fields.forEach((name, value) -> before.append(opening + '"' + name + "\"\r\n\r\n" + value + "\r\n"));
        before.append(opening + "\"file\"; filename=\"" + filename + "\"\r\n\r\n");
        String after = "\r\n--" + BOUNDARY + "--\r\n";
        return new RawRequest(endpoint, "POST", "/" + bucket)
                .header("content-type", "multipart/form-data; boundary=" + BOUNDARY)
                .body(Content.concat(before.toString().getBytes(UTF_8), file, after.getBytes(UTF_8)))
                .send();
    }

    private String policy() {
        String json = "{\"expiration\": \"" + expiry.truncatedTo(ChronoUnit.SECONDS) + "\", \"conditions\": "
                + conditions + "}";
        return Content.base64(json.getBytes(UTF_8));
    }
}
