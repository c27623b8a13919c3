package io.octavo.gateway.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Keeps docs/admin-api.md in step with the calls that the gateway declares. */
class AdminDocsTest {
    private static final Path SOURCES = Path.of("src/main/java");
    private static final Path PAGE = Path.of("../docs/admin-api.md");
    private static final String STATUS = "the [status](#the-status)";

    private static final List<AdminCall<?, ?>> CALLS = new ArrayList<>();
    private static final Map<String, Row> ROWS = new HashMap<>();

    private record Row(String request, String answer) {}

    @BeforeAll
    static void findTheCalls() throws IOException, ReflectiveOperationException {
        for (Path source : files(SOURCES)) {
            if (Files.readString(source).contains("static final AdminCall<")) {
                String name = SOURCES.relativize(source).toString().replace(".java", "");
                for (Field field : Class.forName(name.replace('/', '.')).getDeclaredFields()) {
                    if (field.getType() == AdminCall.class && Modifier.isStatic(field.getModifiers())) {
                        field.setAccessible(true);
                        CALLS.add((AdminCall<?, ?>) field.get(null));
                    }
                }
            }
        }
    }

    @BeforeAll
    static void readTheTables() throws IOException {
        boolean inTable = false;
        String answer = "";
        for (String line : Files.readAllLines(PAGE)) {
            inTable = line.equals("| NAME | request | answer |") || (inTable && line.startsWith("|"));
            if (inTable && line.startsWith("| `")) {
                String[] cells = line.split("\\|", -1);
                answer = cells[3].strip().equals("the same") ? answer : cells[3];
                for (String name : found("`([^`]+)`", cells[1])) {
                    ROWS.put(name, new Row(cells[2], answer));
                }
            }
        }
    }

    @Test
    void everyCallHasARowAndEveryRowACall() {
        assertThat(CALLS).map(AdminCall::name).contains("sign-in").containsExactlyInAnyOrderElementsOf(ROWS.keySet());
    }

    @Test
    void aRowNamesEveryFieldOfItsRequestAndItsAnswer() {
        assertThat(CALLS).allSatisfy(call -> {
            Row row = ROWS.getOrDefault(call.name(), new Row("", ""));
            assertThat(unnamed(call.request(), row.request))
                    .as("the request of " + call.name())
                    .isEmpty();
            if (call.answer() == StatusReport.class) {
                assertThat(row.answer).as("the answer of " + call.name()).contains(STATUS);
            } else {
                assertThat(unnamed(call.answer(), row.answer))
                        .as("the answer of " + call.name())
                        .isEmpty();
            }
        });
    }

    @Test
    void thePageNamesEveryFieldOfTheStatusAndEveryPathWithoutAKey() throws IOException {
        String page = Files.readString(PAGE);
        String status = page.substring(page.indexOf("## The status"));

        assertThat(Stream.concat(Stream.of(StatusReport.class), Stream.of(StatusReport.class.getDeclaredClasses())))
                .filteredOn(Class::isRecord)
                .allSatisfy(type -> assertThat(unnamed(type, status)).isEmpty());
        assertThat(found(
                        "case \"(/[^\"]+)\"",
                        Files.readString(SOURCES.resolve("io/octavo/gateway/admin/AdminServer.java"))))
                .isNotEmpty()
                .allSatisfy(path -> assertThat(page).contains("| `" + path + "` |"));
    }

    @Test
    void theConsoleMakesOnlyDocumentedCalls() throws IOException {
        List<String> made = new ArrayList<>();
        for (Path script : files(Path.of("src/main/resources/console"))) {
            made.addAll(found("\\b(?:call|begin)\\('([^']+)'", Files.readString(script)));
        }
        assertThat(made).contains("disks/replace").isSubsetOf(ROWS.keySet());
    }

    private static List<String> unnamed(Class<?> type, String text) {
        return Stream.of(type.getRecordComponents())
                .map(RecordComponent::getName)
                .filter(field -> !text.contains("`" + field + "`"))
                .toList();
    }

    private static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }
}
