package io.octavo.gateway.cli.disk;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.gateway.command.CommandException;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.disk.Disk;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.table.RocksTables;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDiskId;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskCommandTest {
    private static final VDiskId MEMBER = new VDiskId(new GroupId(1), 1, 0, 0, 0);
    private static final String SEGMENT = "00000001.segment";

    private record Result(int exitCode, String out, String err) {}

    @TempDir
    Path root;

    @Test
    void inspectsAFolderAndFindsItsBadBlocksOnlyWhenAskedToVerify() throws IOException {
        Path disk = makeDisk(root.resolve("disk"), 1);
        assertThat(run("inspect", disk, "--verify")).satisfies(result -> {
            assertThat(result.exitCode()).isZero();
            assertThat(result.out()).contains("(folder)", "intact", "1:1, incarnation", MEMBER.toString());
        });

        byte[] segment = Files.readAllBytes(disk.resolve(SEGMENT));
        segment[5000] ^= 1;
        Files.write(disk.resolve(SEGMENT), segment);
        assertThat(run("inspect", disk).exitCode()).isZero();
        Result verified = run("inspect", disk, "--verify", "--json");
        JsonNode report = new ObjectMapper().readTree(verified.out());
        assertThat(verified.exitCode()).isOne();
        assertThat(report.at("/state").asText()).isEqualTo("damaged");
        assertThat(report.at("/disk/segments/0/badBlocks").asInt()).isOne();

        Files.delete(disk.resolve(SEGMENT));
        assertThat(run("inspect", disk).out()).contains(SEGMENT + ": 0 bad, 4 missing");
    }

    @Test
    void inspectsAVolumeWithoutChangingIt() throws IOException {
        Path volume = makeDisk(Files.write(root.resolve("volume"), new byte[8 << 20]), 1);
        Path before = Files.copy(volume, root.resolve("before"));
        assertThat(run("inspect", volume, "--verify").out()).contains("(volume)", "intact");
        assertThat(Files.mismatch(volume, before)).isEqualTo(-1);
    }

    @Test
    void saysWhatAPlaceHoldsThatIsNoDisk() throws IOException {
        assertThat(run("inspect", root.resolve("none")).out()).contains("missing");
        assertThat(run("inspect", root).out()).contains("blank");
        Files.createFile(root.resolve("notes\033[2J"));
        assertThat(run("inspect", root).out()).contains("foreign: it holds notes [2J");
        assertThat(run("inspect", root).exitCode()).isOne();
    }

    @Test
    void salvagesOneOfSeveralDisksOnlyWhenToldWhich() throws IOException {
        Path image = root.resolve("image");
        for (int number = 1; number <= 2; number++) {
            byte[] segment = Files.readAllBytes(
                    makeDisk(root.resolve("disk" + number), number).resolve(SEGMENT));
            Files.write(image, segment, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
        Path target = root.resolve("target");
        Result undecided = run("salvage", image, target);
        assertThat(undecided.exitCode()).isOne();
        assertThat(undecided.err()).contains("it holds 2 disks");
        assertThat(target).doesNotExist();

        String second = undecided.out().replaceAll("(?s).*disk 1:2 [^\n]*incarnation (\\w+).*", "$1");
        assertThat(run("salvage", image, target, "--incarnation", second).out()).contains("without the cluster map");
        assertThat(run("inspect", target).out()).contains("in-doubt", "1:2, incarnation " + second, MEMBER.toString());
        assertThat(run("salvage", image, target, "--all").err()).contains("is not empty");

        assertThat(run("salvage", image, root.resolve("all"), "--all").exitCode())
                .isZero();
        assertThat(root.resolve("all").toFile().list()).hasSize(2).contains("1-2-" + second);
    }

    @Test
    void explainsAnImageThatCannotBeSalvaged() throws IOException {
        Path target = root.resolve("target");
        Path empty = Files.createFile(root.resolve("empty"));
        assertThat(run("salvage", empty, target).err()).contains("no disk was found");
        assertThat(run("salvage", root, target).err()).contains("neither a block device nor a regular file");
        assertThat(run("salvage", root.resolve("none"), target).err()).contains("NoSuchFile");
        assertThat(run("salvage", empty, target, "--incarnation", "7").exitCode())
                .isEqualTo(2);
        assertThat(target).doesNotExist();
    }

    private Path makeDisk(Path path, int number) {
        BlobId part = new BlobId(new TabletId(1), Channel.DATA, new Position(1, 1), 0, CrcMode.NONE, 9000, 1);
        try (SystemScheduler scheduler = new SystemScheduler();
                RocksTables tables = new RocksTables(8 << 20)) {
            DiskFolder folder = DiskFolder.lock(path, root.resolve("indexes"), scheduler);
            folder.format(new UUID(1, 2), new DiskId(1, number), Bytes.utf8("map"), new Random(number));
            Disk disk = folder.open(tables, DiskOptions.DEFAULT);
            Futures.await(disk.create(0, MEMBER, false));
            Futures.await(disk.vdisk(0, MEMBER).put(part, Bytes.wrap(new byte[part.size()]), 1));
            Futures.await(folder.close());
        }
        return path;
    }

    private static Result run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = DiskCommand.withSubcommands(Map.of())
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .setExecutionExceptionHandler((failure, _, _) -> {
                    err.write(((CommandException) failure).getMessage());
                    return 1;
                })
                .execute(Stream.of(arguments).map(Object::toString).toArray(String[]::new));
        return new Result(exitCode, out.toString(), err.toString());
    }
}
