package io.octavo.s3tests.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tries every operation that the router has as each kind of caller. */
class EveryOperationTest extends SharedServerTest {
    /** What any user may do: it concerns only buckets of its own. */
    private static final Set<String> OPEN_TO_STRANGERS = Set.of("ListBuckets", "CreateBucket");

    private static final Set<String> READS = Set.of(
            "ListBuckets",
            "HeadBucket",
            "GetBucketLocation",
            "GetBucketVersioning",
            "GetObjectLockConfiguration",
            "ListObjects",
            "ListObjectsV2",
            "ListObjectVersions",
            "GetObject",
            "HeadObject",
            "GetObjectAttributes",
            "GetObjectAcl",
            "GetObjectTagging",
            "GetObjectRetention",
            "GetObjectLegalHold");

    private static final String ALLOW_ALL = "'Effect':'Allow','Action':'*','Resource':'*'";

    static Stream<SampleRequest> samples() throws IOException {
        return SampleRequest.all();
    }

    @Test
    void anAnonymousCallerAStrangerAndAReadOnlyUserChangeNothing() throws IOException {
        TestUpload stage = SampleRequest.stage(s3);
        Endpoint stranger = admin().newUser();
        Endpoint reader = admin().newUser();
        server.octavo(
                        "user",
                        "attach",
                        reader.key().accessKeyId(),
                        "--read-only",
                        stage.bucket().name())
                .output();
        List<String> before = everythingReadable(stage);

        for (SampleRequest sample : samples().toList()) {
            assertAdmitted(false, sample, endpoint, false, stage);
            assertAdmitted(READS.contains(sample.name()), sample, reader, true, stage);
            assertAdmitted(OPEN_TO_STRANGERS.contains(sample.name()), sample, stranger, true, stage);
        }

        assertThat(everythingReadable(stage)).isEqualTo(before);
        assertThat(samples().map(SampleRequest::name)).containsAll(READS).hasSizeGreaterThan(60);
    }

    @ParameterizedTest
    @MethodSource("samples")
    void anOperationNeedsItsOwnPermissionAndNoOther(SampleRequest sample) throws IOException {
        TestUpload stage = SampleRequest.stage(s3);
        List<String> needed = sample.copies() ? List.of(sample.action(), "s3:GetObject") : List.of(sample.action());
        Endpoint user = admin().newUser();

        for (String action : needed) {
            admin().attach(user, ALLOW_ALL, "'Effect':'Deny','Action':'" + action + "','Resource':'*'");
            RawResponse refused =
                    sample.send(user, true, stage, sample.document().getBytes(UTF_8));
            assertThat(refused.status()).isEqualTo(sample.name().equals("DeleteObjects") ? 200 : 403);
            assertThat(refused.text())
                    .matches(text -> sample.method().equals("HEAD") || text.contains("lacks " + action + " "));
        }
        admin().attach(user, "'Effect':'Allow','Action':['" + String.join("','", needed) + "'],'Resource':'*'");
        assertAdmitted(true, sample, user, true, stage);
    }

    /** Jazzer covers the parsers; this covers what each operation does with what they return. */
    @Test
    void noDamagedDocumentIsAFaultOfTheServer() throws IOException {
        for (SampleRequest sample :
                samples().filter(sample -> sample.document().startsWith("<")).toList()) {
            TestUpload stage = SampleRequest.stage(s3);
            String document = sample.document();
            for (MatchResult leaf : Pattern.compile("<(\\w+)>[^<]*</\\1>")
                    .matcher(document)
                    .results()
                    .toList()) {
                List<String> replacements = new ArrayList<>(List.of("", leaf.group() + leaf.group()));
                for (String text : List.of(
                        "", "-1", "2147483647", "9".repeat(30), "+999999999-01-01T00:00:00Z", "&#1;é", "<a/>")) {
                    replacements.add("<%s>%s</%s>".formatted(leaf.group(1), text, leaf.group(1)));
                }
                for (String replacement : replacements) {
                    String damaged = document.substring(0, leaf.start()) + replacement + document.substring(leaf.end());
                    assertThat(sample.send(endpoint, true, stage, damaged.getBytes(UTF_8))
                                    .status())
                            .as(damaged)
                            .isLessThan(500);
                }
            }
        }
    }

    /** An operation that is let in may still find that a setting is absent, or the bucket not empty. */
    private static void assertAdmitted(
            boolean expected, SampleRequest sample, Endpoint caller, boolean signed, TestUpload stage)
            throws IOException {
        RawResponse response =
                sample.send(caller, signed, stage, sample.document().getBytes(UTF_8));
        if (expected) {
            assertThat(response.status()).as("%s: %s", sample, response.text()).isIn(200, 204, 404, 409);
            assertThat(response.text())
                    .doesNotContain("AccessDenied", "<Code>NoSuchKey", "<Code>NoSuchBucket<", "NoSuchUpload");
        } else {
            assertThat(response.status()).as("%s: %s", sample, response.text()).isEqualTo(403);
        }
    }

    private List<String> everythingReadable(TestUpload stage) throws IOException {
        List<String> answers = new ArrayList<>();
        for (SampleRequest sample : samples()
                .filter(sample ->
                        sample.method().equals("GET") && !sample.target().equals("/"))
                .toList()) {
            answers.add(sample.send(endpoint, true, stage, new byte[0]).text().replaceAll("<RequestId>.*", ""));
        }
        return answers;
    }

    private Admin admin() {
        return new Admin(endpoint, server.admin());
    }
}
