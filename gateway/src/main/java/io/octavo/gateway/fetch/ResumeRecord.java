package io.octavo.gateway.fetch;

import io.octavo.cluster.blake3.Hash;
import io.octavo.gateway.fetch.Ranges.Range;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.bytes.NewerFormatException;
import java.util.List;
import java.util.Optional;

/** Which bytes of an unfinished download have been verified and synced. */
record ResumeRecord(Hash hash, long size, List<Range> verified) {
    private static final int VERSION = 1;

    /** Empty if it is damaged, which costs only a fresh start. That of a later release is refused. */
    static Optional<ResumeRecord> decode(Bytes stored) {
        try {
            Decoder sealed = new Decoder(stored);
            Bytes body = sealed.bytes();
            if (sealed.u32() != body.crc32c()) {
                return Optional.empty();
            }
            Decoder in = new Decoder(body);
            in.version("a record of verified ranges", VERSION);
            return Optional.of(new ResumeRecord(
                    Hash.decode(in), in.varint(), in.list(range -> new Range(range.varint(), range.varint()))));
        } catch (NewerFormatException newer) {
            throw newer;
        } catch (FormatException _) {
            return Optional.empty();
        }
    }

    Bytes encode() {
        Encoder out = new Encoder().u8(VERSION);
        hash.encode(out);
        Bytes body = out.varint(size)
                .list(verified, (range, item) -> item.varint(range.from()).varint(range.to()))
                .finish();
        return new Encoder().bytes(body).u32(body.crc32c()).finish();
    }
}
