package io.octavo.s3tests.migration;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;

/** A bucket that is being retired, and a user of its server that may read as much of it as a test says. */
final class OldBucket {
    final TestBucket bucket;
    final String url;
    final AwsBasicCredentials key;
    final Map<String, byte[]> model = new ConcurrentHashMap<>();
    /** Of the objects that clients go on writing. The second half is {@link #withhold withheld}. */
    final List<String> busyKeys = IntStream.range(0, 48)
            .mapToObj(n -> (n < 24 ? "early/" : "late/") + n)
            .toList();

    private final Admin admin;
    private final Endpoint user;

    OldBucket(Server server, TestBucket bucket) throws IOException {
        this.bucket = bucket;
        url = server.endpoint().uri() + "/" + bucket.name();
        admin = new Admin(server.endpoint(), server.admin());
        user = admin.newUser();
        key = user.key();
        busyKeys.parallelStream()
                .filter(name -> !name.endsWith("7"))
                .forEach(name -> put(name, Content.random(name.hashCode(), 400 * name.length())));
        put("late/untouched", new byte[1]);
        withhold(true);
    }

    void put(String name, byte[] bytes) {
        bucket.put(name, bytes);
        model.put(name, bytes);
    }

    /** While the objects under {@code late/} cannot be read, no migration can end. */
    void withhold(boolean withheld) throws IOException {
        String allow = "'Effect':'Allow','Action':['s3:Get*','s3:List*'],'Resource':'*'";
        String deny = "'Effect':'Deny','Action':'s3:GetObject','Resource':'arn:aws:s3:::*/late/*'";
        admin.attach(user, withheld ? new String[] {allow, deny} : new String[] {allow});
    }

    void close() throws IOException {
        admin.attach(user, "'Effect':'Deny','Action':'s3:*','Resource':'*'");
    }

    Map<String, String> asTemplateOf(String name) {
        return Map.of("bucket", name, "url", url, "accessKey", key.accessKeyId(), "secretKey", key.secretAccessKey());
    }

    void assertIsIn(TestBucket target) {
        assertThat(target.keys()).containsExactlyInAnyOrderElementsOf(model.keySet());
        model.forEach(target::assertHolds);
    }
}
