package io.octavo.gateway.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the table in docs/s3-operations.md true. */
class OperationsPageTest {
    private static final Pattern ROW = Pattern.compile(
            "\\| (\\w+) \\| `(\\w+) (/[^?`]*)\\??([^`]*)`( copying)? \\| (yes|fixed|no) \\| `?([^|`]*)`? ?\\|.*");

    record Row(String name, RequestHead head, boolean served, String action) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Row> rows() throws IOException {
        return Files.readAllLines(Path.of("../docs/s3-operations.md")).stream()
                .filter(line -> line.matches("\\| [A-Z].*"))
                .map(line -> {
                    Matcher row = ROW.matcher(line);
                    assertThat(row.matches()).as(line).isTrue();
                    Headers headers =
                            row.group(5) == null ? Headers.NONE : Headers.NONE.with("x-amz-copy-source", "a/b");
                    RequestHead head =
                            new RequestHead(row.group(2), row.group(3), row.group(4), headers, "host", false);
                    return new Row(
                            row.group(1),
                            head,
                            !row.group(6).equals("no"),
                            row.group(7).strip());
                });
    }

    @ParameterizedTest
    @MethodSource("rows")
    void theRouterDoesWhatTheRowSays(Row row) {
        Target target = Target.ofPath(row.head().path());
        if (row.served()) {
            Operation operation = Router.route(row.head(), target);
            assertThat(operation.apiName()).isEqualTo(row.name());
            assertThat(operation.permission().action()).isEqualTo(row.action());
        } else {
            assertThatThrownBy(() -> Router.route(row.head(), target))
                    .isInstanceOfSatisfying(
                            S3Exception.class, e -> assertThat(e.error()).isEqualTo(S3Error.NOT_IMPLEMENTED));
        }
    }

    @Test
    void everyOperationHasOneRow() throws IOException {
        assertThat(rows().filter(Row::served)
                        .map(row -> Router.route(
                                row.head(), Target.ofPath(row.head().path()))))
                .containsExactlyInAnyOrder(Operation.values());
    }
}
