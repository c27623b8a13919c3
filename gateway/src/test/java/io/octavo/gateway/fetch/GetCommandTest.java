package io.octavo.gateway.fetch;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import io.octavo.cluster.blake3.Hash;
import io.octavo.gateway.command.TimeSpan;
import io.octavo.gateway.remote.MockServer;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class GetCommandTest {
    private static final int GROUP = 16 << 10;

    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, GROUP, 5 * GROUP + 3})
    void leavesTheFileAndNothingElse(int size) throws IOException {
        ProofServer proofs = new ProofServer(size);

        assertThat(get(proofs, proofs.hash)).isZero();

        assertThat(folder.resolve("file")).hasBinaryContent(proofs.content);
        assertThat(folder.toFile().list()).containsExactly("file");
    }

    @Test
    void stopsAtTheGroupOfAWrongByteAndResumesFromThere() throws IOException {
        ProofServer proofs = new ProofServer(10 * GROUP);
        proofs.wrongByte = 6 * GROUP + 100;

        assertThat(get(proofs, proofs.hash)).isOne();
        assertThat(err.toString()).contains("16384 bytes at offset " + 6 * GROUP + " do not match");
        assertThat(folder.resolve("file")).doesNotExist();
        byte[] expected = proofs.content.clone();
        Arrays.fill(expected, 6 * GROUP, 9 * GROUP, (byte) 0);
        assertThat(folder.resolve("file.part")).hasBinaryContent(expected);

        proofs.wrongByte = -1;
        proofs.contentBytesSent.set(0);
        assertThat(get(proofs, proofs.hash)).isZero();
        assertThat(folder.resolve("file")).hasBinaryContent(proofs.content);
        assertThat(proofs.contentBytesSent).hasValue(3 * GROUP);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bytes removed", "record damaged", "another object"})
    void startsAfreshWhenTheRecordCannotBeTrusted(String mishap) throws IOException {
        ProofServer first = new ProofServer(10 * GROUP);
        first.wrongByte = 6 * GROUP;
        assertThat(get(first, first.hash)).isOne();
        Path record = folder.resolve("file.part.verified");
        if (mishap.equals("bytes removed")) {
            Files.delete(folder.resolve("file.part"));
        } else if (mishap.equals("record damaged")) {
            byte[] bytes = Files.readAllBytes(record);
            bytes[bytes.length - 5] ^= 1;
            Files.write(record, bytes);
        }
        ProofServer second = new ProofServer(mishap.equals("another object") ? 8 * GROUP : 10 * GROUP);

        assertThat(get(second, second.hash)).isZero();
        assertThat(folder.resolve("file")).hasBinaryContent(second.content);
        assertThat(second.contentBytesSent).hasValue(second.content.length);
    }

    @Test
    void leavesTheDownloadOfALaterReleaseAsItIs() throws IOException {
        Bytes body = new Encoder().u8(2).finish();
        Path record = Files.write(
                folder.resolve("file.part.verified"),
                new Encoder().bytes(body).u32(body.crc32c()).finish().toArray());
        Path part = Files.writeString(folder.resolve("file.part"), "hours of it");
        ProofServer proofs = new ProofServer(GROUP);

        assertThat(get(proofs, proofs.hash)).isOne();
        assertThat(err.toString()).contains("format version 2, of a later release", "delete " + record);
        assertThat(part).hasContent("hours of it");
    }

    @Test
    void waitsForTheHashAndGoesOnAfterAnswersThatBreakOff() throws IOException {
        ProofServer proofs = new ProofServer(5 * GROUP);
        proofs.pendingAnswers.set(1);
        proofs.answerBytesMax = 3 * GROUP;

        assertThat(get(proofs, proofs.hash)).isZero();
        assertThat(folder.resolve("file")).hasBinaryContent(proofs.content);
        assertThat(err.toString()).contains("Waiting for the server");
    }

    @Test
    void aWrongHashWritesNothing() throws IOException {
        assertThat(get(new ProofServer(3 * GROUP), new ProofServer(1).hash)).isOne();
        assertThat(err.toString()).contains("the content does not match the hash");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void replacesAFileOnlyWhenToldTo() throws IOException {
        ProofServer proofs = new ProofServer(10);
        Path file = Files.writeString(folder.resolve("file"), "mine");

        assertThat(get(proofs, proofs.hash)).isOne();
        assertThat(file).hasContent("mine");
        assertThat(get(proofs, proofs.hash, "--overwrite")).isZero();
        assertThat(file).hasBinaryContent(proofs.content);
    }

    @Test
    void replacesThePartialFileOfAnotherProgramOnlyWhenToldTo() throws IOException {
        ProofServer proofs = new ProofServer(10);
        Path partial = Files.writeString(folder.resolve("file.part"), "half of something else");

        assertThat(get(proofs, proofs.hash)).isOne();
        assertThat(err.toString()).contains("file.part exists", "--overwrite");
        assertThat(partial).hasContent("half of something else");

        assertThat(get(proofs, proofs.hash, "--overwrite")).isZero();
        assertThat(folder.resolve("file")).hasBinaryContent(proofs.content);
    }

    @Test
    void startsAfreshAfterAKillBeforeTheFirstRecord() throws IOException {
        ProofServer proofs = new ProofServer(3 * GROUP);
        try (PartialFile killed = new PartialFile(folder.resolve("file"))) {
            killed.restart(proofs.content.length);
        }

        assertThat(get(proofs, proofs.hash)).isZero();
        assertThat(folder.resolve("file")).hasBinaryContent(proofs.content);
    }

    @Test
    void keepsAFileThatHasAppearedDuringTheDownload() throws IOException {
        ProofServer proofs = new ProofServer(10);
        Path file = folder.resolve("file");
        HttpHandler meanwhile = exchange -> {
            Files.writeString(file, "mine");
            proofs.handle(exchange);
        };

        assertThat(get(meanwhile, proofs.hash)).isOne();
        assertThat(file).hasContent("mine");
        assertThat(folder.resolve("file.part")).hasBinaryContent(proofs.content);
    }

    @Test
    void theRecordKeepsItsFormat() throws IOException {
        ResumeRecord record = new ResumeRecord(
                Hash.parse("0123456789abcdef".repeat(4)),
                100_000,
                List.of(new Ranges.Range(0, 32_768), new Ranges.Range(98_304, 100_000)));
        Bytes golden = Bytes.wrap(HexFormat.of()
                .parseHex(Files.readString(Path.of("src/test/resources/golden/resume-v1.txt"))
                        .strip()));

        assertThat(record.encode()).isEqualTo(golden);
        assertThat(ResumeRecord.decode(golden)).contains(record);
    }

    private int get(HttpHandler proofs, Hash hash, String... flags) throws IOException {
        try (MockServer server = new MockServer(proofs)) {
            Stream<Object> arguments = Stream.of(server.uri("/b/k"), "--hash", hash, "-o", folder.resolve("file"));
            return new CommandLine(new GetCommand(Map.of()))
                    .registerConverter(Duration.class, TimeSpan::parse)
                    .setErr(new PrintWriter(err, true))
                    .execute(Stream.concat(arguments.map(String::valueOf), Stream.of(flags))
                            .toArray(String[]::new));
        }
    }
}
