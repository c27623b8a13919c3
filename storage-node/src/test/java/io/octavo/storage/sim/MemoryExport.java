package io.octavo.storage.sim;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.TableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/** A table as files: immutable runs of rows named by their content, and one file that lists them. */
final class MemoryExport {
    static final String IMMUTABLE_SUFFIX = ".sst";

    private static final String LIST = "CURRENT";
    private static final int ROWS_PER_FILE = 64;

    private MemoryExport() {}

    static void write(NavigableMap<Bytes, Bytes> rows, Path folder) {
        try {
            Files.createDirectory(folder);
            List<Map.Entry<Bytes, Bytes>> all = List.copyOf(rows.entrySet());
            List<String> names = new ArrayList<>();
            for (int from = 0; from < all.size(); from += ROWS_PER_FILE) {
                Encoder out = new Encoder();
                for (var row : all.subList(from, Math.min(all.size(), from + ROWS_PER_FILE))) {
                    out.bytes(row.getKey()).bytes(row.getValue());
                }
                byte[] content = out.finish().toArray();
                names.add(nameOf(content));
                Files.write(folder.resolve(names.getLast()), content);
            }
            Files.write(folder.resolve(LIST), names);
        } catch (IOException failure) {
            throw new TableException("cannot export a table to " + folder, failure);
        }
    }

    /** The rows exported to the folder; none if it holds no export. */
    static NavigableMap<Bytes, Bytes> read(Path folder) {
        NavigableMap<Bytes, Bytes> rows = new TreeMap<>();
        if (!Files.exists(folder.resolve(LIST))) {
            return rows;
        }
        try {
            for (String name : Files.readAllLines(folder.resolve(LIST))) {
                byte[] content = readIntact(folder.resolve(name));
                for (Decoder in = new Decoder(Bytes.wrap(content)); in.remaining() > 0; ) {
                    rows.put(in.bytes(), in.bytes());
                }
            }
            return rows;
        } catch (IOException failure) {
            throw new TableException("cannot open the table in " + folder, failure);
        }
    }

    static byte[] readIntact(Path file) throws IOException {
        byte[] content = Files.readAllBytes(file);
        if (!file.endsWith(nameOf(content))) {
            throw new IOException(file.getFileName() + " is damaged");
        }
        return content;
    }

    static void verifyListing(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            List<String> present = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(IMMUTABLE_SUFFIX))
                    .toList();
            if (!Set.copyOf(Files.readAllLines(folder.resolve(LIST))).equals(Set.copyOf(present))) {
                throw new IOException(LIST + " is damaged");
            }
        } catch (IOException failure) {
            throw new TableException("cannot verify the table in " + folder, failure);
        }
    }

    static void remove(Path folder) {
        if (!Files.exists(folder)) {
            return;
        }
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException failure) {
            throw new TableException("cannot remove the table in " + folder, failure);
        }
    }

    private static String nameOf(byte[] content) {
        return UUID.nameUUIDFromBytes(content) + IMMUTABLE_SUFFIX;
    }
}
