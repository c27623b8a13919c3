package io.octavo.s3tests.packaging;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.s3tests.harness.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Follows a Dockerfile without Docker. Each stage is a folder, under which its absolute paths are put, and this machine
 * stands in for the base images. An instruction that it does not know is a failure. Of .dockerignore it obeys the plain
 * names only, so what the context has built already is not built again.
 */
final class DockerScript {
    private final Path context;
    private final Path folder;
    private final Map<String, Path> stages = new HashMap<>();
    private final Map<String, String> variables = new HashMap<>();
    private final Map<String, String> declared = new HashMap<>();
    private Path root;
    private Path workingFolder;

    DockerScript(Path context, Path folder) {
        this.context = context;
        this.folder = folder;
    }

    void build() throws IOException {
        for (String line : Files.readString(context.resolve("Dockerfile"))
                .replace("\\\n", " ")
                .lines()
                .toList()) {
            if (!line.isBlank() && !line.startsWith("#")) {
                String[] words = line.split(" +", 2);
                follow(words[0], words[1]);
            }
        }
    }

    /** What the last stage says in an instruction that runs nothing. */
    String declared(String instruction) {
        return declared.getOrDefault(instruction, "");
    }

    Path inImage(String absolute) {
        return root.resolve(absolute.substring(1));
    }

    /** As {@code docker run} without arguments. */
    Command run() throws IOException {
        return exec(Stream.concat(words("ENTRYPOINT").stream(), words("CMD").stream())
                .toList());
    }

    Command healthCheck() throws IOException {
        return exec(words("HEALTHCHECK"));
    }

    /** As the image's user, if the tests may change theirs. */
    Command exec(List<String> words) {
        String[] ids = declared("USER").split(":", -1);
        String asUser = isRoot() ? "setpriv --reuid %s --regid %s --clear-groups ".formatted(ids[0], ids[1]) : "";
        Command command = Installation.shell(workingFolder, "exec " + asUser + "\"$@\"", words.toArray());
        variables.forEach((name, value) -> {
            // The image listens on every interface, which a test must not.
            if (!name.endsWith("_ADDRESS")) {
                command.variable(name, value);
            }
        });
        return command;
    }

    private void follow(String instruction, String rest) throws IOException {
        String operands = rest.replaceFirst("^(--\\S+ +)+", "");
        String[] words = operands.split(" +", -1);
        switch (instruction) {
            case "FROM" -> {
                root = Files.createDirectory(folder.resolve("stage" + stages.size()));
                workingFolder = root;
                stages.put(words[words.length - 1], root);
                variables.clear();
                declared.clear();
            }
            case "WORKDIR" -> workingFolder = Files.createDirectories(inImage(operands));
            case "COPY" -> copy(flag(rest, "from"), flag(rest, "chown"), words[0], words[1]);
            case "RUN" -> Installation.shell(workingFolder, operands).run().output();
            case "ENV" -> Stream.of(words).map(word -> word.split("=", 2)).forEach(pair -> set(pair[0], pair[1]));
            case "USER", "VOLUME", "EXPOSE", "HEALTHCHECK", "ENTRYPOINT", "CMD" -> declared.put(instruction, operands);
            default -> throw new AssertionError("The script cannot follow " + instruction);
        }
    }

    private void copy(String stage, String owner, String source, String target) throws IOException {
        Path from =
                stage.isEmpty() ? context.resolve(source) : stages.get(stage).resolve(source.substring(1));
        Path to = Files.createDirectories(target.startsWith("/") ? inImage(target) : workingFolder.resolve(target));
        List<String> ignored = stage.isEmpty() ? Files.readAllLines(context.resolve(".dockerignore")) : List.of();
        for (String name : from.toFile().list()) {
            if (!ignored.contains(name)) {
                Installation.shell(from, "cp -a \"$1\" \"$2\"", name, to).run().output();
            }
        }
        if (!owner.isEmpty() && isRoot()) {
            Installation.shell(folder, "chown -R \"$1\" \"$2\"", owner, to)
                    .run()
                    .output();
        }
    }

    private void set(String name, String value) {
        String placed = value.startsWith("/") ? root + value : value;
        variables.put(name, placed.replace("$PATH", System.getenv("PATH")));
    }

    private List<String> words(String instruction) throws IOException {
        String text = declared(instruction);
        return new ObjectMapper().readValue(text.substring(text.indexOf('[')), new TypeReference<>() {});
    }

    private static String flag(String text, String name) {
        Matcher flag = Pattern.compile("--" + name + "=(\\S+)").matcher(text);
        return flag.find() ? flag.group(1) : "";
    }

    private static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }
}
