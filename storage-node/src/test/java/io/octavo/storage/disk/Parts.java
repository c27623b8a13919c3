package io.octavo.storage.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDiskId;
import java.util.Random;
import java.util.UUID;

/** Ids and contents for tests. */
final class Parts {
    static final TabletId TABLET = new TabletId(7);
    static final VDiskId MEMBER = new VDiskId(new GroupId(3), 1, 0, 2, 0);
    static final BlobId LOWEST = BlobId.first(new TabletId(0), Channel.JOURNAL, Position.FIRST);
    static final BlobId HIGHEST = BlobId.first(new TabletId(-1), new Channel(255), Position.LAST);
    static final UUID STORE = new UUID(1, 2);
    static final DiskId DISK = new DiskId(1, 4);

    private Parts() {}

    static BlobId id(Channel channel, int step, int size) {
        return new BlobId(TABLET, channel, new Position(1, step), 0, CrcMode.NONE, size, 1);
    }

    static BlobId data(int step, int size) {
        return id(Channel.DATA, step, size);
    }

    static BlobId journal(int step, int size) {
        return id(Channel.JOURNAL, step, size);
    }

    /** As many bytes as the id's size, which differ from those of any other id. */
    static Bytes contentOf(BlobId id) {
        byte[] content = new byte[id.size()];
        new Random(id.toBytes().crc32c()).nextBytes(content);
        return Bytes.wrap(content);
    }

    static PartAnswer present(BlobId id) {
        return new PartAnswer.Present(contentOf(id));
    }

    static void assertFails(Fault fault, Runnable action) {
        assertThatThrownBy(action::run)
                .isInstanceOfSatisfying(
                        StorageException.class,
                        failure -> assertThat(failure.fault())
                                .as(failure.getMessage())
                                .isEqualTo(fault));
    }
}
