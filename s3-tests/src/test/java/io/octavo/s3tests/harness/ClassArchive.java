package io.octavo.s3tests.harness;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The classes of a server that has been at work, which later JVMs map instead of loading. It nearly halves a start. */
final class ClassArchive {
    /** The JVM would say on standard output what it leaves out of the archive. */
    private static final String QUIET = " -Xlog:cds=off -Xlog:aot=off";

    /** For OCTAVO_JAVA_OPTS. The archive is made on first use. */
    static final String JAVA_OPTIONS = make();

    private ClassArchive() {}

    private static String make() {
        try {
            Path root = Files.createTempDirectory("octavo-archive");
            Path archive = root.resolve("classes.jsa");
            // Only classes from jars can be archived, and the launcher splits its options at spaces.
            if (!Stream.of(Command.classpath().split(File.pathSeparator)).allMatch(entry -> entry.endsWith(".jar"))
                    || archive.toString().contains(" ")) {
                Files.delete(root);
                return "";
            }
            root.toFile().deleteOnExit();
            archive.toFile().deleteOnExit();
            Path work = Files.createDirectory(root.resolve("work"));
            train(work, "-XX:ArchiveClassesAtExit=" + archive + QUIET);
            Folders.empty(work);
            Files.delete(work);
            return "-XX:SharedArchiveFile=" + archive + QUIET;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void train(Path folder, String javaOptions) throws IOException {
        Command serve = Command.octavo(folder, javaOptions)
                .arguments("serve", "--address", "127.0.0.1:0", "--admin-address", "127.0.0.1:0")
                .variable("OCTAVO_ACCESS_KEY", Store.ROOT_KEY.accessKeyId())
                .variable("OCTAVO_SECRET_KEY", Store.ROOT_KEY.secretAccessKey());
        try (Server server = Server.start(serve)) {
            TestBucket bucket = TestBucket.create(server.s3(), "training");
            bucket.put("key", new byte[100 * Content.KIB]);
            bucket.keys().forEach(bucket::get);
            server.report();
            server.stop().output();
        }
    }
}
