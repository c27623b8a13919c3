package io.octavo.cluster.group;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32C;

/** A part as a disk holds it: the bare bytes, followed by a checksum if the blob's id asks for one. */
final class PartFormat {
    private static final int CRC_BYTES = 4;

    private PartFormat() {}

    static BlobId id(BlobId blob, int part) {
        return blob.withPart(part + 1);
    }

    static Bytes wrap(BlobId part, Bytes data) {
        return switch (part.crcMode()) {
            case NONE -> data;
            case WHOLE_PART ->
                new Encoder(data.length() + CRC_BYTES)
                        .raw(data)
                        .u32(checksum(part, data))
                        .finish();
        };
    }

    /** Reads a range of a part's bare bytes. One that has a checksum is read whole, so the range must be all of it. */
    static CompletableFuture<PartAnswer> read(VDisk disk, BlobId part, int offset, int length) {
        int storedLength = part.crcMode() == CrcMode.NONE ? length : length + CRC_BYTES;
        return disk.get(part, offset, storedLength).thenApply(answer -> {
            if (!(answer instanceof PartAnswer.Present(Bytes stored))) {
                return answer;
            }
            if (stored.length() != storedLength) {
                return new PartAnswer.Unknown("%d bytes came instead of %d".formatted(stored.length(), storedLength));
            }
            return part.crcMode() == CrcMode.NONE ? answer : verified(part, stored, length);
        });
    }

    private static PartAnswer verified(BlobId part, Bytes stored, int length) {
        Bytes data = stored.slice(0, length);
        return new Decoder(stored.sliceFrom(length)).u32() == checksum(part, data)
                ? new PartAnswer.Present(data)
                : new PartAnswer.Unknown("the part fails its writer's checksum");
    }

    /** Covers the id too, so that sound bytes of another part do not pass. */
    private static int checksum(BlobId part, Bytes data) {
        CRC32C crc = new CRC32C();
        crc.update(part.toBytes().toBuffer());
        crc.update(data.array(), data.offset(), data.length());
        return (int) crc.getValue();
    }
}
