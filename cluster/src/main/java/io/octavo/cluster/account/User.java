package io.octavo.cluster.account;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * Someone other than root who has access keys.
 *
 * @param email empty if there is none
 * @param policy the identity policy as UTF-8, to which the gateway gives meaning
 */
public record User(
        UserId id,
        String name,
        String displayName,
        String email,
        boolean enabled,
        @Nullable Bytes policy) {
    public static User decode(Decoder in) {
        return new User(
                new UserId(in.string()), in.string(), in.string(), in.string(), in.flag(), in.optional(Decoder::bytes));
    }

    public void encode(Encoder out) {
        out.string(id.value()).string(name).string(displayName).string(email).flag(enabled);
        out.optional(policy, (document, item) -> item.bytes(document));
    }
}
