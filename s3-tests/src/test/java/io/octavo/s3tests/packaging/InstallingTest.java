package io.octavo.s3tests.packaging;

import static io.octavo.s3tests.packaging.Installation.CHECKOUT;
import static io.octavo.s3tests.packaging.Installation.VERSION;
import static io.octavo.s3tests.packaging.Installation.assertServes;
import static io.octavo.s3tests.packaging.Installation.shell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.octavo.s3tests.clients.Programs;
import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Goes the ways of a newcomer, far from the checkout. The clone is built once, while the tarball is tried. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class InstallingTest {
    @TempDir
    static Path folder;

    private static Path clone;
    private static List<String> readme;
    private static ChildProcess firstCommand;

    /** The repository is made from the working tree, so that a change is tested before it is committed. */
    @BeforeAll
    static void cloneAndRunTheFirstCommandOfTheReadme() throws IOException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        shell(folder, """
                unset "${!GIT_@}"
                export GIT_CONFIG_GLOBAL=/dev/null
                git init -q --bare origin.git
                git --git-dir=origin.git --work-tree="$1" add -A
                git --git-dir=origin.git --work-tree="$1" -c user.name=test -c user.email=test@localhost commit -qm sources
                git clone -q "file://$PWD/origin.git" "a clone"
                """, CHECKOUT).run().output();
        clone = folder.resolve("a clone");
        readme = Pattern.compile("\\./octavo [^`\\n]*")
                .matcher(find(Files.readString(clone.resolve("README.md")), "(?s)\\n## Run\\n(.*?)\\n## "))
                .results()
                .map(MatchResult::group)
                .toList();
        firstCommand = shell(clone, "exec " + readme.getFirst()).start();
        firstCommand.awaitLine(Pattern.compile("(Building Octavo)"));
    }

    @AfterAll
    static void stop() throws IOException {
        firstCommand.close();
    }

    @Test
    @Order(1)
    void theTarballRunsAsItsUnitStartsIt(@TempDir Path machine) throws IOException {
        Path tarball = CHECKOUT.resolve("gateway/target/octavo-" + VERSION + ".tar.gz");
        assumeTrue(Files.exists(tarball), "This test needs the tarball, which -Dquick leaves out");
        Path release = Files.createDirectories(machine.resolve("opt/octavo"));
        shell(release, "tar -xzf \"$1\" --strip-components=1", tarball).run().output();
        assertThat(release.toFile().list())
                .containsExactlyInAnyOrder("bin", "lib", "systemd", "docs", "README.md", "LICENSE");
        Path link = Files.createSymbolicLink(machine.resolve("a link"), release.resolve("bin/octavo"));

        String unit =
                Files.readString(release.resolve("systemd/octavo.service")).replace("=/", "=" + machine + "/");
        String settings =
                Files.readString(release.resolve("systemd/octavo.env")).replace("=/", "=" + machine + "/");
        Path home = Files.createDirectories(Path.of(find(unit, "WorkingDirectory=(.*)")));
        // A service may have no locale, and still a path beyond ASCII.
        Command service = shell(home, "OCTAVO_STATE+=$'-\\xc3\\xab'; exec " + find(unit, "ExecStart=(.*)"))
                .variable("LC_ALL", "C")
                .variable("DISKS", "one two three");
        settings.lines()
                .filter(line -> line.matches("\\w+=.*"))
                .map(line -> line.split("=", 2))
                .forEach(setting -> service.variable(setting[0], setting[1]));

        try (Server server = Server.start(service)) {
            assertServes(server);
            assertThat(server.stdout()).contains("mirror-3", "Key file   " + home + "/state-ë/");
            assertThat(at(server, shell(machine, "LC_ALL=C \"$1\" user add first", link))
                            .run()
                            .output())
                    .contains("Secret key");
            assertThat(server.stop().exitCode()).isZero();
        }
    }

    @Test
    @Order(2)
    void aSecondCommandWaitsForTheBuildOfTheFirst() throws IOException {
        Outcome second = shell(clone, "./octavo --version").run();

        assertThat(second.output()).isEqualTo("Octavo " + VERSION + "\n");
        assertThat(second.stderr()).doesNotContain("Building");
    }

    @Test
    @Order(3)
    void theReadmeAndTheLinesToPasteWorkWordForWord() throws IOException {
        Programs.installed("aws");
        try (Server server = Server.awaitReady(firstCommand)) {
            assertThat(shell(folder, find(server.stdout(), "(?s)aws cli:\\n\\n(.*?)\\n\\n"))
                            .variable("AWS_CONFIG_FILE", folder.resolve("absent"))
                            .run()
                            .output())
                    .contains(" 6 hello.txt");
            for (String line : readme.subList(1, readme.size())) {
                if (line.startsWith("./octavo serve")) {
                    Server.start(shell(clone, "exec " + line.replace(" /mnt/", " ../mnt/")))
                            .close();
                } else {
                    at(server, shell(clone, line)).run().output();
                }
            }
            assertThat(shell(clone, "git status --porcelain").run().output()).isEmpty();
        }
    }

    @Test
    @Order(4)
    void theDockerfileMakesAServer() throws IOException {
        DockerScript image = new DockerScript(clone, Files.createDirectory(folder.resolve("docker")));
        image.build();
        assertThat(image.declared("USER")).as("not root").matches("[1-9][0-9]*:[1-9][0-9]*");

        try (Server server = Server.start(image.run())) {
            assertServes(server);
            assertThat(at(server, image.healthCheck()).run().output()).contains("healthy");
            assertThat(server.stop().exitCode()).isZero();
        }
        assertThat(image.inImage(image.declared("VOLUME")).resolve("data/disk8"))
                .isNotEmptyDirectory();
    }

    private static Command at(Server server, Command command) {
        return command.variable("OCTAVO_ADMIN_ADDRESS", server.admin().getAuthority());
    }

    private static String find(String text, String pattern) {
        Matcher matcher = Pattern.compile(pattern).matcher(text);
        assertThat(matcher.find()).as("%s in:%n%s", pattern, text).isTrue();
        return matcher.group(1);
    }
}
