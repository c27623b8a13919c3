package io.octavo.cluster.map;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.vdisk.GroupId;

/**
 * Says that the blobs of one group are moving to another or, once the first has left the map, have moved. It stays for
 * good, because references to blobs go on naming the first.
 */
public record Succession(GroupId from, GroupId to) {
    static Succession decode(Decoder in) {
        return new Succession(new GroupId(in.count()), new GroupId(in.count()));
    }

    void encode(Encoder out) {
        out.varint(from.value()).varint(to.value());
    }
}
