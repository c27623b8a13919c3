package io.octavo.cluster.bao;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.cluster.blake3.Blake3;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Checks against the test vectors of BLAKE3-team/BLAKE3 and oconnor663/bao, which are no part of this project. It runs only
 * when named, with {@code -Dvectors=FOLDER}: where they lie as blake3.json and bao.json.
 */
class PublishedVectors {
    @Test
    void hashes() throws IOException {
        for (JsonNode test : cases("blake3.json", "cases")) {
            byte[] input = new byte[test.get("input_len").asInt()];
            IntStream.range(0, input.length).forEach(n -> input[n] = (byte) (n % 251));
            assertThat(hash(input)).isEqualTo(test.get("hash").asText().substring(0, 64));
        }
    }

    @Test
    void encodings() throws IOException {
        for (JsonNode test : cases("bao.json", "encode")) {
            check(proven(test), 0, Long.MAX_VALUE, test, "encoded_blake3");
        }
    }

    @Test
    void slices() throws IOException {
        for (JsonNode test : cases("bao.json", "slice")) {
            for (JsonNode slice : test.get("slices")) {
                check(
                        proven(test),
                        slice.get("start").asLong(),
                        slice.get("len").asLong(),
                        slice,
                        "output_blake3");
            }
        }
    }

    /** The outboard of bao is the proof of everything, without the input. No input's chunk is as long as a header or a parent. */
    @Test
    void outboards() throws IOException {
        for (JsonNode test : cases("bao.json", "outboard")) {
            Proven proven = proven(test);
            Encoder outboard = new Encoder();
            new ProofWriter(
                            proven.proof(0, Long.MAX_VALUE),
                            (at, count) -> proven.tree().slice((int) at, count),
                            bytes -> outboard.raw(Set.of(8, 64).contains(bytes.length()) ? bytes : Bytes.EMPTY))
                    .accept(proven.input());
            assertThat(hash(outboard.finish().toArray()))
                    .isEqualTo(test.get("encoded_blake3").asText());
        }
    }

    private static void check(Proven proven, long offset, long length, JsonNode test, String hashField)
            throws IOException {
        byte[] encoded = proven.encode(offset, length);
        assertThat(encoded).hasSize(test.get("output_len").asInt());
        assertThat(hash(encoded)).isEqualTo(test.get(hashField).asText());
        proven.decode(encoded, offset, length, new ArrayList<>());
        for (JsonNode corruption : test.get("corruptions")) {
            byte[] damaged = encoded.clone();
            damaged[corruption.asInt()] ^= 1;
            assertThatThrownBy(() -> proven.decode(damaged, offset, length, new ArrayList<>()))
                    .isInstanceOf(IOException.class);
        }
    }

    private static Proven proven(JsonNode test) {
        int size = test.get("input_len").asInt();
        ByteBuffer input = ByteBuffer.allocate(size + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 1; input.position() < size; n++) {
            input.putInt(n);
        }
        Proven proven = Proven.of(Bytes.wrap(input.array(), 0, size), Blake3.CHUNK_BYTES);
        assertThat(proven.root()).hasToString(test.get("bao_hash").asText());
        return proven;
    }

    private static String hash(byte[] bytes) {
        return Blake3.fastest().hash(Bytes.wrap(bytes)).toString();
    }

    private static JsonNode cases(String file, String field) throws IOException {
        String folder = Objects.requireNonNull(System.getProperty("vectors"), "give -Dvectors=FOLDER");
        JsonNode cases =
                new ObjectMapper().readTree(Path.of(folder, file).toFile()).get(field);
        assertThat(cases).isNotEmpty();
        return cases;
    }
}
