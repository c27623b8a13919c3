package io.octavo.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;

/** The commands that end before they reach a server. */
class MainTest {
    private final Map<String, String> environment = new HashMap<>();
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    /** Even a command that goes too far meets only a port that this test has closed. */
    @BeforeEach
    void pointAtNoServer() throws IOException {
        try (ServerSocket closed = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"))) {
            environment.put("OCTAVO_ADMIN_ADDRESS", "127.0.0.1:" + closed.getLocalPort());
        }
    }

    private int run(String line) {
        return Main.commandLine(environment)
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(line.isEmpty() ? new String[0] : line.split(" ", -1));
    }

    private static Stream<CommandLine> leaves(CommandLine command) {
        return command.getSubcommands().isEmpty()
                ? Stream.of(command)
                : command.getSubcommands().values().stream().flatMap(MainTest::leaves);
    }

    @Test
    void everyCommandHasAnExample() {
        assertThat(leaves(Main.commandLine(Map.of()))
                        .filter(command -> Examples.of(command).isEmpty())
                        .map(command -> command.getCommandSpec().qualifiedName()))
                .as("the commands that examples.txt lacks")
                .isEmpty();
    }

    @Test
    void everyExampleIsAValidCommand() {
        assertThat(Examples.all()).allSatisfy(example -> {
            assertThat(example.purpose()).startsWith("# ");
            assertThat(Main.commandLine(Map.of())
                            .parseArgs(example.arguments().toArray(String[]::new))
                            .hasSubcommand())
                    .isTrue();
        });
    }

    @Test
    void everyQueryCanPrintJson() {
        assertThat(leaves(Main.commandLine(Map.of()))
                        .filter(command ->
                                command.getCommandName().matches("status|list|show|inspect|scrub|can-stop|bench")))
                .hasSizeGreaterThan(5)
                .allMatch(command -> command.getCommandSpec().findOption("--json") != null);
    }

    /** Scripts and units rely on these. A flag may be added, but none may go or change its kind. */
    @Test
    void keepsEveryCommandAndFlag() throws IOException {
        assertThat(leaves(Main.commandLine(Map.of())).map(MainTest::synopsis))
                .containsExactlyInAnyOrderElementsOf(
                        Files.readAllLines(Path.of("src/test/resources/golden/commands.txt")));
    }

    /** Or else a variable that is set for one command would make another fail. */
    @Test
    void aVariableIsASwitchForAllCommandsOrForNone() {
        Map<String, Set<Boolean>> kinds = leaves(Main.commandLine(Map.of()))
                .flatMap(MainTest::flags)
                .filter(Main::hasVariable)
                .collect(groupingBy(
                        OptionSpec::longestName, mapping(flag -> flag.arity().max() == 0, toSet())));

        assertThat(kinds)
                .isNotEmpty()
                .allSatisfy((name, kind) -> assertThat(kind).as(name).hasSize(1));
    }

    private static String synopsis(CommandLine command) {
        return command.getCommandSpec().qualifiedName()
                + flags(command)
                        .map(flag -> " " + String.join("|", flag.names())
                                + (flag.arity().max() == 0 ? "" : "="))
                        .sorted()
                        .collect(joining());
    }

    private static Stream<OptionSpec> flags(CommandLine command) {
        return command.getCommandSpec().options().stream().filter(flag -> !flag.usageHelp());
    }

    @Test
    void theHelpEndsWithExamples() {
        assertThat(run("disk replace --help")).isZero();
        assertThat(out.toString()).endsWith("\n  octavo disk replace /mnt/disk3 /mnt/disk10 --wait\n");
    }

    @ParameterizedTest
    @CsvSource({"'', octavo status", "user, octavo user list"})
    void aCommandThatNeedsAnotherShowsWhichThereAre(String line, String example) {
        assertThat(run(line)).isEqualTo(2);
        assertThat(err.toString()).contains("Commands:", example);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        stauts                | 2 | Did you mean 'octavo status'?
        status --jsno         | 2 | Did you mean '--json'?
        status --verbose      | 2 | See 'octavo status --help'
        user show             | 2 | NAME
        bucket set b --quota x | 2 | is not a size
        user attach someone   | 2 | Say what to attach
        bench --clients 0     | 2 | from 1 to 1024
        bench --size 3GiB     | 2 | --limit must leave room
        bench localhost       | 2 | must start with http
        bench --ca-bundle pom.xml | 2 | PEM certificates
        serve --admin-tls-address 127.0.0.1:0 | 2 | needs --tls-cert
        status --admin-address node | 2 | https://HOST:PORT
        user list             | 3 | no Octavo answers
        """)
    void aMistakeGetsOneLineAndItsExitCode(String line, int exitCode, String advice) {
        assertThat(run(line)).isEqualTo(exitCode);
        assertThat(err.toString()).hasLineCount(1).startsWith("octavo: ").contains(advice);
    }

    @Test
    void aBugGetsOneLineToo() {
        CommandLine octavo = Main.commandLine(Map.of()).addSubcommand(new Broken());
        assertThat(octavo.setErr(new PrintWriter(err, true))
                        .setExecutionExceptionHandler(octavo.getExecutionExceptionHandler())
                        .execute("broken"))
                .isOne();
        assertThat(err.toString()).hasLineCount(1).contains("IllegalStateException: two lines", "OCTAVO_LOG_LEVEL");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "user remove someone",
                "user revoke someone KEY",
                "user rotate someone",
                "node remove 3",
                "disk add /disk --format",
                "disk replace /disk",
                "disk replace /disk /other --format"
            })
    void whatCannotBeUndoneNeedsAYesBeforeTheServerIsAsked(String line) {
        assertThat(run(line)).isEqualTo(2);
        assertThat(err.toString()).contains("--yes");
        assertThat(run(line + " --yes")).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"y, 3", "YES, 3", "n, 1", "'', 1", "yesterday, 1"})
    void aPersonIsAsked(String answer, int exitCode) {
        environment.put("OCTAVO_TERMINAL_INPUT", "true");
        InputStream original = System.in;
        System.setIn(new ByteArrayInputStream((answer + "\n").getBytes(UTF_8)));
        try {
            assertThat(run("user remove someone")).isEqualTo(exitCode);
        } finally {
            System.setIn(original);
        }
        assertThat(err.toString()).contains("someone", "[y/N]");
    }

    @Test
    void bashCompletesCommandsAndFlags() throws IOException, InterruptedException {
        assertThat(run("completion")).isZero();
        Path script = Files.writeString(folder.resolve("completion"), out + """
            compopt() { :; } # It works only inside a real completion.
            try() { COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*; _complete_octavo; echo "${COMPREPLY[@]}"; }
            try octavo user ro
            try octavo serve --access-l
            """);
        Process bash = new ProcessBuilder("bash", script.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(bash.inputReader(UTF_8).lines()).containsExactly("rotate", "--access-log");
        assertThat(bash.waitFor()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void aSecretIsTheSameHoweverItsFileWasSaved(String encoding) throws IOException {
        for (String saved : List.of("top+secret", "top+secret\n", "\uFEFFtop+secret \r\n\r\n")) {
            Path file = Files.write(folder.resolve("secret"), saved.getBytes(Charset.forName(encoding)));
            assertThat(SecretVariables.resolve(
                            Map.of("OCTAVO_SECRET_KEY_FILE", file.toString(), "OCTAVO_CLUSTER_SECRET", saved)))
                    .containsEntry("OCTAVO_SECRET_KEY", "top+secret")
                    .containsEntry("OCTAVO_CLUSTER_SECRET", "top+secret");
        }
    }

    @Test
    void aFileThatIsNoSecretIsRefusedAndNotQuoted() throws IOException {
        for (String content : List.of("", "\n", "hunter2\nmore", "hunter2".repeat(1000))) {
            String file = Files.writeString(folder.resolve("secret"), content).toString();
            assertThatThrownBy(() -> SecretVariables.resolve(Map.of("OCTAVO_SECRET_KEY_FILE", file)))
                    .hasMessageContaining("one line")
                    .hasMessageNotContaining("hunter2");
        }
        assertThatThrownBy(() -> SecretVariables.resolve(Map.of("OCTAVO_SECRET_KEY_FILE", "hunter2")))
                .hasMessageContaining("cannot be read")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(
                        () -> SecretVariables.resolve(Map.of("OCTAVO_SECRET_KEY_FILE", "a", "OCTAVO_SECRET_KEY", "b")))
                .hasMessageContaining("not both");
    }

    @Command(name = "broken")
    static final class Broken implements Runnable {
        @Override
        public void run() {
            throw new IllegalStateException("two\nlines");
        }
    }
}
