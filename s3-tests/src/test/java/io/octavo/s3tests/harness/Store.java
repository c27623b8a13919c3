package io.octavo.s3tests.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;

/** The folders of one store: its disks and its state. */
public record Store(Path root, List<Path> disks) {
    public static final AwsBasicCredentials ROOT_KEY =
            AwsBasicCredentials.create("OCTAVOTESTROOTKEY001", "only/for+tests0123456789abcdefghijklmnop");

    public static Store create(Path root, int diskCount) throws IOException {
        List<Path> disks = new ArrayList<>();
        for (int i = 0; i < diskCount; i++) {
            disks.add(Files.createDirectories(root.resolve("disk" + i)));
        }
        return new Store(root, List.copyOf(disks));
    }

    public Store withDisks(List<Path> others) {
        return new Store(root, others);
    }

    public Path disk(int index) {
        return disks.get(index);
    }

    public Path state() {
        return root.resolve("state");
    }

    /** {@code octavo serve} on these folders and on free ports. */
    public Command serve() throws IOException {
        return serve(state());
    }

    public Command serve(Path state) throws IOException {
        return serveWithStateOnADisk().arguments("--state", state);
    }

    public Command serveWithStateOnADisk() throws IOException {
        return serveAt("127.0.0.1:0", "127.0.0.1:0");
    }

    public Command serveAt(String address, String adminAddress) throws IOException {
        return Command.octavo(root)
                .arguments("serve", "--address", address, "--admin-address", adminAddress)
                .arguments(disks.toArray())
                .variable("OCTAVO_ACCESS_KEY", ROOT_KEY.accessKeyId())
                .variable("OCTAVO_SECRET_KEY", ROOT_KEY.secretAccessKey());
    }

    public Server start() throws IOException {
        return Server.start(serve());
    }

    /** Empties the state folder and the given disks. */
    public void lose(int... diskIndexes) throws IOException {
        Folders.empty(state());
        for (int index : diskIndexes) {
            Folders.empty(disk(index));
        }
    }

    public Map<Path, String> fingerprint() throws IOException {
        Map<Path, String> all = new TreeMap<>();
        for (Path disk : disks) {
            Folders.fingerprint(disk).forEach((path, hash) -> all.put(disk.resolve(path), hash));
        }
        return all;
    }
}
