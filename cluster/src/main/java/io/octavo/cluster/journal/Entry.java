package io.octavo.cluster.journal;

import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.table.Mutation;
import java.util.List;

/**
 * One step of a journal. Step 0 of a generation is its seal, which changes nothing unless it is a child's first.
 *
 * @param confirmed the last entry that had been acknowledged when this one was written. In a seal, that is the last
 *     entry kept from earlier generations, or {@link Position#FIRST} if there is none.
 * @param fresh the bytes that ride in this entry; their addresses end at the bookmarks' {@code freshEnd}
 */
public record Entry(Position confirmed, Bookmarks bookmarks, List<Mutation> mutations, Bytes fresh) {
    private static final int VERSION = 1;

    public Entry {
        if (fresh.length() > bookmarks.freshEnd()) {
            throw new FormatException("the fresh bytes of a journal entry start before the first address");
        }
    }

    public static Entry decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        in.version("a journal entry", VERSION);
        Entry entry = new Entry(
                Position.decode(in),
                Bookmarks.decode(in),
                in.list(item -> new Mutation(item.bytes(), item.optional(Decoder::bytes))),
                in.bytes());
        in.expectEnd();
        return entry;
    }

    /** An upper bound on what a mutation adds to an entry. */
    public static int encodedBytes(Mutation mutation) {
        Bytes value = mutation.value();
        return 11 + mutation.key().length() + (value == null ? 0 : value.length());
    }

    public Bytes encode() {
        int bodyBytes = fresh.length()
                + mutations.stream().mapToInt(Entry::encodedBytes).sum();
        Encoder out = new Encoder(128 + bodyBytes).u8(VERSION);
        confirmed.encode(out);
        bookmarks.encode(out);
        out.list(
                mutations,
                (mutation, item) ->
                        item.bytes(mutation.key()).optional(mutation.value(), (value, _) -> item.bytes(value)));
        return out.bytes(fresh).finish();
    }

    public long freshStart() {
        return bookmarks.freshEnd() - fresh.length();
    }
}
