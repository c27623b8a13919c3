package io.octavo.gateway.cors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.error.S3Exception;
import io.octavo.storage.bytes.Bytes;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CorsRulesTest {
    private static final String ANY_GET = "<AllowedOrigin>*</AllowedOrigin><AllowedMethod>GET</AllowedMethod>";
    private static final CorsRules RULES = parse("""
            <ID>app</ID><AllowedOrigin>https://*.app.test</AllowedOrigin><AllowedMethod>PUT</AllowedMethod>
            <AllowedHeader>X-Amz-*</AllowedHeader><ExposeHeader>ETag</ExposeHeader><MaxAgeSeconds>60</MaxAgeSeconds>
            """, ANY_GET);

    private static CorsRules parse(String... rules) {
        String body = Stream.of(rules)
                .map(rule -> "<CORSRule>" + rule + "</CORSRule>")
                .collect(Collectors.joining());
        return CorsRules.parse(Bytes.utf8("<CORSConfiguration>" + body + "</CORSConfiguration>"));
    }

    @Test
    void grantsWhatTheFirstMatchingRuleSays() {
        assertThat(RULES.grant("https://www.app.test", "PUT", List.of("x-amz-date")))
                .isEqualTo(Map.of(
                        "Access-Control-Allow-Origin", "https://www.app.test",
                        "Access-Control-Allow-Credentials", "true",
                        "Access-Control-Allow-Methods", "PUT",
                        "Access-Control-Allow-Headers", "x-amz-date",
                        "Access-Control-Expose-Headers", "ETag",
                        "Access-Control-Max-Age", "60"));
    }

    @Test
    void aRuleForEveryOriginAllowsNoCredentials() {
        assertThat(RULES.grant("https://other.test", "GET", List.of()))
                .isEqualTo(Map.of("Access-Control-Allow-Origin", "*", "Access-Control-Allow-Methods", "GET"));
    }

    @ParameterizedTest
    @CsvSource({
        "https://www.app.test.other.test, PUT, x-amz-date",
        "http://www.app.test, PUT, x-amz-date",
        "https://www.app.test, DELETE, x-amz-date",
        "https://www.app.test, PUT, authorization"
    })
    void grantsNothingUnlessOriginMethodAndHeadersAllMatch(String origin, String method, String header) {
        assertThat(RULES.grant(origin, method, List.of(header))).isEmpty();
    }

    @Test
    void readsBackWhatItStores() {
        assertThat(CorsRules.parse(RULES.toXml().finish())).isEqualTo(RULES);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<AllowedMethod>PATCH</AllowedMethod>",
                "<AllowedOrigin>*.*</AllowedOrigin>",
                "<ExposeHeader>x-*</ExposeHeader>",
                "<ExposeHeader>a&#10;b</ExposeHeader>",
                "<MaxAgeSeconds>soon</MaxAgeSeconds>",
                "<AllowedOrigins>*</AllowedOrigins>"
            })
    void refusesARuleThatItWouldNotEnforce(String element) {
        assertThatThrownBy(() -> parse(ANY_GET + element)).isInstanceOf(S3Exception.class);
    }

    @Test
    void allowsAHundredRules() {
        assertThat(parse(Collections.nCopies(100, ANY_GET).toArray(String[]::new))
                        .rules())
                .hasSize(100);
        assertThatThrownBy(() -> parse(Collections.nCopies(101, ANY_GET).toArray(String[]::new)))
                .hasMessageContaining("1 to 100");
    }
}
