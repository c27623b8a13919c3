package io.octavo.s3tests.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.s3tests.harness.Endpoint;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Calls the admin API as root, which is much quicker than starting the command line. */
public record Admin(Endpoint s3, URI address) {
    private static final ObjectMapper JSON = new ObjectMapper();

    public RawRequest request(String call, Map<String, ?> fields) throws IOException {
        return new RawRequest(new Endpoint(address, s3.key(), Optional.empty()), "POST", "/admin/v1/" + call)
                .body(JSON.writeValueAsBytes(fields));
    }

    public JsonNode call(String call, Map<String, ?> fields) throws IOException {
        return JSON.readTree(request(call, fields).signed().send().expect(200).body());
    }

    /** A new user without a policy. Its name is its id and its access key too. */
    public Endpoint newUser() throws IOException {
        String name = "user-" + UUID.randomUUID();
        call("user/add", Map.of("name", name, "key", Map.of("accessKey", name, "secretKey", "secret-of-" + name)));
        return s3.withKey(name, "secret-of-" + name);
    }

    /** The same with a policy, whose statements are written as for {@link #policy}. */
    public Endpoint newUser(String... statements) throws IOException {
        Endpoint user = newUser();
        attach(user, statements);
        return user;
    }

    public void attach(Endpoint user, String... statements) throws IOException {
        call("user/attach", Map.of("name", user.key().accessKeyId(), "policy", policy(statements)));
    }

    /** A policy of statements that have no braces around them, and apostrophes for quotation marks. */
    public static String policy(String... statements) {
        return ("{'Version':'2012-10-17','Statement':[{" + String.join("},{", statements) + "}]}").replace('\'', '"');
    }
}
