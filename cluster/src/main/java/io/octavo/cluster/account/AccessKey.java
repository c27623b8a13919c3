package io.octavo.cluster.account;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** A credential. Its text form leaves the secret out. */
public record AccessKey(String id, String secret, UserId user) {
    public static AccessKey decode(Decoder in) {
        return new AccessKey(in.string(), in.string(), new UserId(in.string()));
    }

    public void encode(Encoder out) {
        out.string(id).string(secret).string(user.value());
    }

    @Override
    public String toString() {
        return "AccessKey[" + id + "]";
    }
}
