package io.octavo.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Examples of calls, as the lines of a golden file. Each must read back as itself. */
public final class GoldenCalls {
    private final List<String> lines = new ArrayList<>();

    public <Q, R> void add(Call<Q, R> call, Q question, R answer) {
        lines.add(call.code() + " question=" + hex(call.question(), question));
        lines.add(call.code() + " answer=" + hex(call.answer(), answer));
    }

    public void assertAreThoseOf(String file) throws IOException {
        assertThat(lines).isEqualTo(Files.readAllLines(Path.of("src/test/resources/golden", file)));
    }

    private static <T> String hex(Format<T> format, T value) {
        Bytes bytes = format.encode(value);
        assertThat(format.decode(bytes)).isEqualTo(value);
        return HexFormat.of().formatHex(bytes.toArray());
    }
}
