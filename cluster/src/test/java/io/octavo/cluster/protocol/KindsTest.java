package io.octavo.cluster.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.request.Request;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KindsTest {
    private static final Path SOURCES = Path.of("src/main/java");
    private static final Path GOLDEN = Path.of("src/test/resources/golden/requests-1.txt");
    private static final HexFormat HEX = HexFormat.of();

    @Test
    void everyRequestHasAKind() throws IOException {
        try (Stream<Path> files = Files.walk(SOURCES)) {
            List<Class<?>> requests = files.map(file -> SOURCES.relativize(file).toString())
                    .filter(name ->
                            name.endsWith(".java") && !name.endsWith("package-info.java") && !name.contains("/relay/"))
                    .flatMap(name -> Stream.of(load(name).getNestMembers()))
                    .filter(type -> Request.class.isAssignableFrom(type) && !type.isInterface())
                    .toList();
            assertThat(Kinds.ALL.stream().<Class<?>>map(Kind::type)).containsExactlyInAnyOrderElementsOf(requests);
        }
    }

    @Test
    void everyRequestAndAnswerArrivesAsItWasSent() {
        for (int seed = 0; seed < 30; seed++) {
            for (Kind<?, ?> kind : Kinds.ALL) {
                Samples samples = new Samples(seed);
                Request<?> request = (Request<?>) samples.of(kind.type());
                Object answer = samples.of(Samples.answerOf(kind.type()));
                assertThat(Kinds.REQUEST.decode(Kinds.REQUEST.encode(request)))
                        .as("seed %d", seed)
                        .isEqualTo(request);
                assertThat(kind.answer().decode(encode(kind, answer)))
                        .as("the answer to %s, seed %d", kind.type(), seed)
                        .isEqualTo(answer);
            }
        }
    }

    /** A line has the name of a kind, a request and an answer. The failure for a new kind gives its line. */
    @Test
    void readsAndWritesWhatEarlierReleasesSend() throws IOException {
        List<String[]> lines = Files.readAllLines(GOLDEN).stream()
                .map(line -> line.split(" ", -1))
                .toList();
        List<String> missing = new ArrayList<>();
        for (Kind<?, ?> kind : Kinds.ALL) {
            if (lines.stream().noneMatch(line -> line[0].equals(nameOf(kind.type())))) {
                Samples samples = new Samples(kind.code());
                missing.add(String.join(
                        " ",
                        nameOf(kind.type()),
                        HEX.formatHex(Kinds.REQUEST
                                .encode((Request<?>) samples.of(kind.type()))
                                .toArray()),
                        HEX.formatHex(encode(kind, samples.of(Samples.answerOf(kind.type())))
                                .toArray())));
            }
        }
        missing.forEach(System.out::println);
        assertThat(missing).as("lines that %s lacks", GOLDEN).isEmpty();
        for (String[] line : lines) {
            Request<?> request = Kinds.REQUEST.decode(bytes(line[1]));
            assertThat(nameOf(request.getClass())).isEqualTo(line[0]);
            assertThat(Kinds.REQUEST.encode(request)).as(line[0]).isEqualTo(bytes(line[1]));
            assertThat(again(Kinds.answerOf(request), bytes(line[2])))
                    .as(line[0])
                    .isEqualTo(bytes(line[2]));
        }
    }

    @Test
    void saysThatAnUnknownKindNeedsAnUpgrade() {
        assertThatThrownBy(() -> Kinds.REQUEST.decode(new Encoder().varint(9999).finish()))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining("kind 9999");
    }

    @SuppressWarnings("unchecked")
    private static <R> Bytes encode(Kind<?, R> kind, Object answer) {
        return kind.answer().encode((R) answer);
    }

    private static <R> Bytes again(Format<R> format, Bytes bytes) {
        return format.encode(format.decode(bytes));
    }

    private static Bytes bytes(String hex) {
        return Bytes.wrap(HEX.parseHex(hex));
    }

    private static String nameOf(Class<?> type) {
        return type.getName().substring(type.getPackageName().length() + 1);
    }

    private static Class<?> load(String file) {
        try {
            return Class.forName(file.replace(".java", "").replace('/', '.'), false, KindsTest.class.getClassLoader());
        } catch (ClassNotFoundException failure) {
            throw new AssertionError(failure);
        }
    }
}
