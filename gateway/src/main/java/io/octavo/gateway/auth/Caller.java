package io.octavo.gateway.auth;

import io.octavo.cluster.account.AccessKey;
import org.jspecify.annotations.Nullable;

/** Who sent a request. */
public sealed interface Caller {
    Caller ANONYMOUS = new Anonymous();

    /** The request has no signature. */
    record Anonymous() implements Caller {}

    /**
     * The request was signed with this key.
     *
     * @param session null unless the key is a temporary one
     * @param chunks verifies the chunks of this one request's body; only Signature Version 4 can sign them
     */
    record Signed(
            AccessKey key,
            @Nullable Session session,
            Signing signing,
            @Nullable SignatureChain chunks) implements Caller {}
}
