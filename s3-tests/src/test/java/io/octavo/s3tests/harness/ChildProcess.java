package io.octavo.s3tests.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process whose output goes to files, and which does not outlive the tests. */
public final class ChildProcess implements AutoCloseable {
    /** Generous, because it only bounds a hang. A soak on a machine that has other work needs more. */
    public static final Duration PATIENCE = Duration.ofMinutes(Long.getLong("patience.minutes", 2));

    private final Path stdout = Files.createTempFile("octavo-test", ".out");
    private final Path stderr = Files.createTempFile("octavo-test", ".err");
    private final Process process;
    private final Thread reaper;

    ChildProcess(ProcessBuilder builder) throws IOException {
        process = builder.redirectOutput(stdout.toFile())
                .redirectError(stderr.toFile())
                .start();
        process.getOutputStream().close();
        reaper = new Thread(process::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(reaper);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    String stdout() throws IOException {
        return new String(Files.readAllBytes(stdout), UTF_8);
    }

    public String stderr() throws IOException {
        return new String(Files.readAllBytes(stderr), UTF_8);
    }

    /** Waits until the process has printed a match, and returns its first group. */
    public String awaitLine(Pattern line) throws IOException {
        await().pollInterval(Duration.ofMillis(25))
                .atMost(PATIENCE)
                .until(() -> !isAlive() || line.matcher(stdout() + stderr()).find());
        Matcher found = line.matcher(stdout() + stderr());
        assertThat(found.find()).as("%s, in:%n%s%n%s", line, stdout(), stderr()).isTrue();
        return found.group(1);
    }

    public Outcome awaitExit() throws IOException {
        Process ended = process.onExit()
                .completeOnTimeout(null, PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
        assertThat(ended)
                .as("the end of the process, after:%n%s%n%s", stdout(), stderr())
                .isNotNull();
        return new Outcome(process.exitValue(), stdout(), stderr());
    }

    void sigterm() {
        process.destroy();
    }

    /** Sends a signal that Java has no call for, such as "STOP". */
    public void signal(String name) throws IOException {
        new Command(Path.of("."), Path.of("bash"))
                .arguments("-c", "kill -s " + name + " " + process.pid())
                .run()
                .output();
    }

    public void sigkill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() throws IOException {
        sigkill();
        Runtime.getRuntime().removeShutdownHook(reaper);
        Files.deleteIfExists(stdout);
        Files.deleteIfExists(stderr);
    }
}
