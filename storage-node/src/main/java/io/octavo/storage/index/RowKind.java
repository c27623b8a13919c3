package io.octavo.storage.index;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.function.Consumer;

/** The kinds of row in an index. A key is the kind's letter and then the fields given here. */
enum RowKind {
    /** (nothing) to the index's version and the disk's incarnation. */
    OWNER('o'),
    /** Stream to the segment and block up to which it has been applied. */
    PROGRESS('a'),
    /** Part key to extent. */
    PART('p'),
    /** Place to part key and extent: the live parts of each segment. */
    CONTENT('c'),
    /** Place of a dead copy to the segment that holds its deletion. */
    DELETION('d'),
    /** Holding segment and place of a dead copy, to nothing: the deletions that each segment must pass on. */
    HELD_DELETION('h'),
    /** Segment to its live bytes. */
    LIVE('l'),
    /** VDisk and tablet to generation. */
    FENCE('f'),
    /** VDisk, tablet and channel to position. */
    BARRIER('b');

    private final char letter;

    RowKind(char letter) {
        this.letter = letter;
    }

    /** Starts a key. */
    Encoder key() {
        return new Encoder(32).u8(letter);
    }

    Bytes key(Consumer<Encoder> fields) {
        Encoder out = key();
        fields.accept(out);
        return out.finish();
    }

    /** The key, or the prefix of the keys, of a segment or a VDisk. */
    Bytes key(int number) {
        return key().u32(number).finish();
    }

    static Decoder fieldsOf(Bytes key) {
        return new Decoder(key.sliceFrom(1));
    }

    static Bytes value(Consumer<Encoder> fields) {
        Encoder out = new Encoder();
        fields.accept(out);
        return out.finish();
    }
}
