package io.octavo.gateway.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Version;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionsTest {
    private static final Instant MODIFIED = Instant.parse("2020-01-01T00:00:10.900Z");
    private static final ObjectInfo OBJECT = new ObjectInfo(
            new Version(0, false, false),
            1,
            MODIFIED,
            new Digests("abc", null),
            new Attributes(UserId.ROOT, List.of(), List.of()),
            null,
            0,
            null);

    private static Instant second(Integer second) {
        return second == null ? null : Instant.parse("2020-01-01T00:00:00Z").plusSeconds(second);
    }

    private static int status(ReadConditions conditions) {
        try {
            conditions.requireExpected(OBJECT);
            return conditions.isKnown(OBJECT) ? 304 : 200;
        } catch (S3Exception e) {
            return e.error().status();
        }
    }

    private static Condition ofWrite(Map<String, String> headers) {
        return WriteConditions.ofWrite(Headers.of(headers.entrySet()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "x", "abc" |         |    |    | 200
            *          |         |    |    | 200
            "x"        |         |    |    | 412
            W/"abc"    |         |    |    | 412
                       | W/"abc" |    |    | 304
                       |         | 10 |    | 304
                       |         | 9  |    | 200
                       |         |    | 10 | 200
                       |         |    | 9  | 412
            abc        |         |    | 9  | 200
                       | "abc"   | 9  |    | 304
                       | "x"     | 10 |    | 200
            "x"        | "abc"   |    |    | 412
            """)
    void decidesAReadInTheOrderOfTheRfc(String match, String noneMatch, Integer since, Integer until, int expected) {
        assertThat(status(new ReadConditions(match, noneMatch, second(since), second(until))))
                .isEqualTo(expected);
    }

    @Test
    void servesARangeOnlyOfTheObjectThatIfRangeNames() {
        assertThat(ReadConditions.allowsRange("\"abc\"", OBJECT)).isTrue();
        assertThat(ReadConditions.allowsRange("Wed, 01 Jan 2020 00:00:10 GMT", OBJECT))
                .isTrue();
        assertThat(ReadConditions.allowsRange("\"old\"", OBJECT)).isFalse();
    }

    @Test
    void handsAWritesConditionToTheCatalog() {
        assertThat(ofWrite(Map.of())).isEqualTo(Condition.NONE);
        assertThat(ofWrite(Map.of("If-None-Match", "*"))).isEqualTo(new Condition.Absent());
        assertThat(ofWrite(Map.of("If-None-Match", "\"a\""))).isEqualTo(new Condition.Differs(List.of("a")));
        assertThat(ofWrite(Map.of("If-Match", "*"))).isEqualTo(new Condition.Matches(List.of()));
        assertThat(ofWrite(Map.of("If-Match", "\"a\", b"))).isEqualTo(new Condition.Matches(List.of("a", "b")));
    }

    @Test
    void anEmptyIfMatchDoesNotMatchEverything() {
        assertThat(ofWrite(Map.of("If-Match", ""))).isEqualTo(new Condition.Matches(List.of("")));
    }

    @Test
    void refusesAWritesConditionThatCannotBeEnforced() {

        assertThatThrownBy(() -> ofWrite(Map.of("If-None-Match", "*", "If-Match", "a")))
                .isInstanceOf(S3Exception.class);
    }
}
