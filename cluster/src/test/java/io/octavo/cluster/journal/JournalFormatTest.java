package io.octavo.cluster.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.cluster.group.BlobRef;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.vdisk.GroupId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class JournalFormatTest {
    private static final BlobRef BLOB = new BlobRef(
            new BlobId(new TabletId(2), Channel.CHECKPOINTS, new Position(3, 4), 5, CrcMode.WHOLE_PART, 600, 0),
            new GroupId(7));
    private static final Entry ENTRY = new Entry(
            new Position(3, 41),
            new Bookmarks(BLOB, 1000, 5005),
            List.of(new Mutation(Bytes.utf8("removed"), null), new Mutation(Bytes.utf8("set"), Bytes.utf8("value"))),
            Bytes.utf8("fresh"));
    private static final Manifest MANIFEST = new Manifest(
            new Position(3, 17),
            List.of(
                    new Manifest.StoredFile("000012.sst", List.of(new Manifest.Section(BLOB, 0xCAFEF00D))),
                    new Manifest.StoredFile("000013.log", List.of())));

    @Test
    void opensVersion1() throws IOException {
        assertThat(Entry.decode(golden("journal-entry-v1"))).isEqualTo(ENTRY);
        assertThat(Manifest.decode(golden("checkpoint-manifest-v1"))).isEqualTo(MANIFEST);
    }

    @Test
    void refusesALaterVersionAndEveryTruncation() {
        Bytes encoded = ENTRY.encode();
        assertThat(Entry.decode(encoded)).isEqualTo(ENTRY);
        for (int length = 0; length < encoded.length(); length++) {
            Bytes cut = encoded.slice(0, length);
            assertThatThrownBy(() -> Entry.decode(cut)).isInstanceOf(FormatException.class);
        }
        Bytes later = new Encoder().u8(2).raw(encoded.sliceFrom(1)).finish();
        assertThatThrownBy(() -> Entry.decode(later)).hasMessageContaining("format version 2");
    }

    private static Bytes golden(String name) throws IOException {
        return Bytes.wrap(Files.readAllBytes(Path.of("src/test/resources/golden", name + ".bin")));
    }
}
