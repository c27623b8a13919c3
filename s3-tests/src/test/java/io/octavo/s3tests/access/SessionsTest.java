package io.octavo.s3tests.access;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;
import software.amazon.awssdk.services.sts.StsClient;
import software.amazon.awssdk.services.sts.model.AssumeRoleRequest;
import software.amazon.awssdk.services.sts.model.Credentials;
import software.amazon.awssdk.services.sts.model.StsException;

@SuppressWarnings("unchecked") // The SDK's builders take their list items as generic varargs.
class SessionsTest extends SharedServerTest {
    private static final byte[] BYTES = {1, 2, 3};
    private static final String ALLOW_ALL = "'Effect':'Allow','Action':'*','Resource':'*'";

    @Test
    void aSessionMayDoOnlyWhatBothItsUserAndItsPolicyAllowAndEndsWithTheUser() throws IOException {
        Admin admin = new Admin(endpoint, server.admin());
        Endpoint user = admin.newUser("'Effect':'Allow','Action':['s3:GetObject','s3:PutObject'],'Resource':'*'");
        AwsSessionCredentials session = assumeRole(
                user.key(),
                b -> b.policy(Admin.policy(
                        "'Effect':'Allow','Action':'s3:*','Resource':'arn:aws:s3:::" + bucket.name() + "/inbox/*'")));

        try (S3Client client =
                        endpoint.syncClient().credentialsProvider(() -> session).build();
                S3Presigner presigner =
                        endpoint.presigner().credentialsProvider(() -> session).build()) {
            TestBucket narrowed = new TestBucket(client, bucket.name());
            narrowed.put("inbox/key", BYTES);
            assertRefused(403, "AccessDenied", () -> narrowed.put("key", BYTES));
            assertRefused(403, "AccessDenied", () -> narrowed.delete("inbox/key"));
            RawRequest presigned = RawRequest.forUrl(
                    endpoint,
                    "GET",
                    presigner
                            .presignGetObject(b -> b.signatureDuration(Duration.ofMinutes(5))
                                    .getObjectRequest(
                                            r -> r.bucket(bucket.name()).key("inbox/key")))
                            .url());
            assertThat(presigned.send().expect(200).body()).isEqualTo(BYTES);
            RawRequest missigned = new RawRequest(
                            endpoint.withKey(session.accessKeyId(), "wrong"), "GET", bucket.path("inbox/key"))
                    .header("x-amz-security-token", session.sessionToken())
                    .signed();
            assertThat(missigned
                            .send()
                            .expectError(403, "SignatureDoesNotMatch")
                            .text())
                    .contains("x-amz-security-token:(hidden)")
                    .doesNotContain(session.sessionToken());

            admin.call("user/enable", Map.of("name", user.key().accessKeyId(), "enabled", false));
            presigned.send().expectError(403, "InvalidAccessKeyId");
            admin.call("user/remove", Map.of("name", user.key().accessKeyId()));
            presigned.send().expectError(400, "InvalidToken");
        }
    }

    @Test
    void aSessionThatMayOnlyWriteCannotShareWhatItsUserOwns() throws IOException {
        Endpoint user = new Admin(endpoint, server.admin()).newUser();
        AwsSessionCredentials session = assumeRole(
                user.key(),
                b -> b.policy(
                        Admin.policy("'Effect':'Allow','Action':['s3:CreateBucket','s3:PutObject'],'Resource':'*'")));
        try (S3Client client =
                endpoint.syncClient().credentialsProvider(() -> session).build()) {
            TestBucket own = TestBucket.create(client, bucket.name() + "-own");

            own.put("key", BYTES);
            assertRefused(403, "AccessDenied", () -> own.put("key", BYTES, b -> b.acl("public-read")));
            assertRefused(
                    403,
                    "AccessDenied",
                    () -> client.createBucket(b -> b.bucket(own.name() + "2").acl("public-read")));
        }
    }

    @Test
    void aSessionOfRootCannotWidenItself() throws IOException {
        AwsSessionCredentials session = assumeRole(endpoint.key(), b -> b.policy(Admin.policy(ALLOW_ALL)));

        assertStsRefuses("AccessDenied", () -> assumeRole(session, _ -> {}));
        new Admin(endpoint.withKey(session.accessKeyId(), session.secretAccessKey()), server.admin())
                .request("user/list", Map.of())
                .header("x-amz-security-token", session.sessionToken())
                .signed()
                .send()
                .expect(403);
    }

    @Test
    void whatCannotBeGrantedIsRefusedInTheWordsOfSts() throws IOException {
        Endpoint barred =
                new Admin(endpoint, server.admin()).newUser("'Effect':'Deny','Action':'sts:*','Resource':'*'");

        assertStsRefuses("AccessDenied", () -> assumeRole(barred.key(), _ -> {}));
        assertStsRefuses("ValidationError", () -> assumeRole(endpoint.key(), b -> b.durationSeconds(43_201)));
        assertStsRefuses(
                "ValidationError",
                () -> assumeRole(endpoint.key(), b -> b.policyArns(p -> p.arn("arn:aws:iam::aws:policy/ReadOnly"))));
        assertStsRefuses("MalformedPolicyDocument", () -> assumeRole(endpoint.key(), b -> b.policy("{}")));
        assertStsRefuses(
                "SignatureDoesNotMatch",
                () -> assumeRole(
                        endpoint.withKey(endpoint.key().accessKeyId(), "wrong").key(), _ -> {}));
        new RawRequest(endpoint, "POST", "/")
                .body("Action=AssumeRole".getBytes(UTF_8))
                .send()
                .expectError(403, "AccessDenied");
        try (StsClient sts = sts(barred.key())) {
            assertThat(sts.getCallerIdentity().account()).isEqualTo(barred.key().accessKeyId());
        }
    }

    private AwsSessionCredentials assumeRole(AwsCredentials caller, Consumer<AssumeRoleRequest.Builder> options) {
        try (StsClient sts = sts(caller)) {
            Credentials made = sts.assumeRole(b ->
                            options.accept(b.roleArn("arn:aws:iam:::role/any").roleSessionName("test")))
                    .credentials();
            return AwsSessionCredentials.create(made.accessKeyId(), made.secretAccessKey(), made.sessionToken());
        }
    }

    private StsClient sts(AwsCredentials caller) {
        return StsClient.builder()
                .endpointOverride(endpoint.uri())
                .region(Region.US_EAST_1)
                .credentialsProvider(() -> caller)
                .build();
    }

    private static void assertStsRefuses(String code, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        StsException.class,
                        e -> assertThat(e.awsErrorDetails().errorCode()).isEqualTo(code));
    }
}
