package io.octavo.cluster.secret;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;

/** A key of the keyring, which wraps the data keys of objects. Its text form leaves the secret out. */
public record MasterKey(String name, Instant created, Bytes secret) {
    public static MasterKey decode(Decoder in) {
        return new MasterKey(in.string(), Instant.ofEpochMilli(in.varint()), in.bytes());
    }

    public void encode(Encoder out) {
        out.string(name).varint(created.toEpochMilli()).bytes(secret);
    }

    @Override
    public String toString() {
        return "MasterKey[" + name + "]";
    }
}
