package io.octavo.cluster.checkpoint;

import io.octavo.cluster.group.BlobRef;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.table.Tables;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a checkpoint consists of.
 *
 * @param replayFrom the first journal entry that a boot needs on top of the files. The files may hold later changes too:
 *     mutations set and remove whole rows, so replaying them again in order ends in the same table.
 */
public record Manifest(Position replayFrom, List<StoredFile> files) {
    /** Stands for the checkpoint of a tablet that has not made one. */
    public static final Manifest NONE = new Manifest(Position.FIRST, List.of());

    private static final int VERSION = 1;

    public Manifest {
        if (files.stream().map(StoredFile::name).distinct().count() < files.size()) {
            throw new FormatException("a checkpoint names a file twice");
        }
    }

    public static Manifest decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        in.version("a checkpoint manifest", VERSION);
        Manifest manifest = new Manifest(Position.decode(in), in.list(StoredFile::decode));
        in.expectEnd();
        return manifest;
    }

    public Bytes encode() {
        Encoder out = new Encoder().u8(VERSION);
        replayFrom.encode(out);
        return out.list(files, StoredFile::encode).finish();
    }

    /** By name, the files that a later checkpoint of the same table need not store again. */
    public Map<String, StoredFile> immutableFiles(Tables tables) {
        return files.stream()
                .filter(file -> tables.isImmutable(file.name()))
                .collect(Collectors.toMap(StoredFile::name, file -> file));
    }

    /** One file of the table. */
    public record StoredFile(String name, List<Section> sections) {
        public StoredFile {
            if (!name.matches("\\w[\\w.-]*")) {
                throw new FormatException("a checkpoint names a file outside its folder");
            }
        }

        static StoredFile decode(Decoder in) {
            return new StoredFile(in.string(), in.list(item -> new Section(BlobRef.decode(item), item.u32())));
        }

        void encode(Encoder out) {
            out.string(name).list(sections, (section, item) -> {
                section.blob.encode(item);
                item.u32(section.crc32c);
            });
        }
    }

    /** A stretch of a file. The checksum lets a boot reuse a local copy. */
    public record Section(BlobRef blob, int crc32c) {}
}
