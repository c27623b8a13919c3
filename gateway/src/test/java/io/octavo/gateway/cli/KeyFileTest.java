package io.octavo.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.encryption.StoreKey;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyFileTest {
    private static final String TEXT = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";
    private static final UUID STORE = new UUID(1, 2);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void textIsTheSameKeyHoweverItWasSaved(String encoding) throws IOException {
        for (String saved : List.of(
                TEXT,
                TEXT + "\n",
                TEXT + "\u00A0\n",
                "\uFEFF" + TEXT + "\r\n",
                " " + TEXT.substring(0, 40) + "\n" + TEXT.substring(40) + "\n\n")) {
            assertThat(check(saved.getBytes(Charset.forName(encoding))))
                    .isEqualTo(new StoreKey(Bytes.utf8(TEXT)).check(STORE));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void soIsTextBeyondAscii(String encoding) throws IOException {
        assertThat(check(("\uFEFFключ" + TEXT + "\r\n").getBytes(Charset.forName(encoding))))
                .isEqualTo(check(("ключ" + TEXT).getBytes(UTF_8)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "4100"})
    void rawBytesCountToTheLastEvenIfThatIsALineEnd(String start) throws IOException {
        byte[] raw = HexFormat.of().parseHex(start + TEXT + "000a");

        assertThat(check(raw)).isEqualTo(new StoreKey(Bytes.wrap(raw)).check(STORE));
    }

    @Test
    void aFileThatIsShortLongOrMissingIsRefusedAndNotQuoted() {
        for (String content : List.of("", "hunter2" + "\n".repeat(40), TEXT.repeat(100))) {
            assertThatThrownBy(() -> check(content.getBytes(UTF_8)))
                    .hasMessageContaining("32 to 4096")
                    .hasMessageNotContainingAny("hunter2", TEXT);
        }
        assertThatThrownBy(() -> KeyFile.read(folder.resolve("absent"))).hasMessageContaining("absent cannot be read");
    }

    private Bytes check(byte[] content) throws IOException {
        return KeyFile.read(Files.write(folder.resolve("key"), content)).check(STORE);
    }
}
