package io.octavo.cluster.council.raft;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.ratis.util.AtomicFileOutputStream;

/** A file of one record and its CRC32C, which appears whole or not at all. */
final class CheckedFile {
    private CheckedFile() {}

    static void write(Path path, Consumer<Encoder> content) throws IOException {
        Encoder record = new Encoder();
        content.accept(record);
        Bytes body = record.finish();
        AtomicFileOutputStream out = new AtomicFileOutputStream(path.toFile());
        try {
            out.write(new Encoder().u32(body.crc32c()).raw(body).finish().toArray());
        } catch (IOException failure) {
            out.abort();
            throw failure;
        }
        out.close();
    }

    static <T> T read(Path path, Function<Decoder, T> content) throws IOException {
        Bytes all = Bytes.wrap(Files.readAllBytes(path));
        Decoder in = new Decoder(all);
        if (in.u32() != all.sliceFrom(Integer.BYTES).crc32c()) {
            throw new FormatException(path + " fails its checksum");
        }
        T value = content.apply(in);
        in.expectEnd();
        return value;
    }
}
