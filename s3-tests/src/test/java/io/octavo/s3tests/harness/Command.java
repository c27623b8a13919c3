package io.octavo.s3tests.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A program to run, without the settings of whoever runs the tests. */
public final class Command {
    private final ProcessBuilder builder;

    public Command(Path directory, Path program) {
        builder = new ProcessBuilder(program.toString()).directory(directory.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("(?i)(OCTAVO|AWS|S3CMD)_.*|.*_proxy"));
        builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
        builder.environment().put("LC_ALL", "C.UTF-8");
    }

    /** The {@code octavo} launcher, on the classes that this build has compiled. */
    public static Command octavo(Path directory) throws IOException {
        return octavo(directory, ClassArchive.JAVA_OPTIONS + " -XX:TieredStopAtLevel=1");
    }

    static Command octavo(Path directory, String javaOptions) throws IOException {
        return new Command(directory, Path.of(System.getProperty("octavo.launcher")))
                .variable("JAVA_HOME", System.getProperty("java.home"))
                .variable("OCTAVO_JAVA_OPTS", javaOptions)
                .variable("OCTAVO_CLASSPATH", classpath());
    }

    static String classpath() throws IOException {
        return Files.readString(Path.of(System.getProperty("octavo.classpathFile")));
    }

    public Command arguments(Object... arguments) {
        Stream.of(arguments).map(String::valueOf).forEach(builder.command()::add);
        return this;
    }

    public Command variable(String name, Object value) {
        builder.environment().put(name, value.toString());
        return this;
    }

    /** Runs a server with the optimizing compiler, as users do. For most tests that costs more than their work. */
    public Command optimizing() {
        return variable("OCTAVO_JAVA_OPTS", ClassArchive.JAVA_OPTIONS);
    }

    /** Optimizes only loops like those of ciphers and hashes, which are many times slower without it. */
    Command optimizingLoops() {
        return variable(
                "OCTAVO_JAVA_OPTS",
                ClassArchive.JAVA_OPTIONS + " -XX:Tier4InvocationThreshold=300000 -XX:Tier4CompileThreshold=300000");
    }

    public Outcome run() throws IOException {
        try (ChildProcess child = start()) {
            return child.awaitExit();
        }
    }

    public ChildProcess start() throws IOException {
        return new ChildProcess(builder);
    }
}
