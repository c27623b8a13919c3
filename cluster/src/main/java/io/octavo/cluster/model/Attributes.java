package io.octavo.cluster.model;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.secret.Encryption;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a writer says about an object.
 *
 * @param headers the standard headers that are given back with it, such as {@code content-type}
 * @param metadata the user's metadata, named without {@code x-amz-meta-}
 * @param tags S3's object tags
 * @param grants null for the usual list, in which the owner alone has full control
 */
public record Attributes(
        UserId owner,
        List<Field> headers,
        List<Field> metadata,
        List<Field> tags,
        @Nullable List<Grant> grants,
        Lock lock,
        @Nullable Encryption encryption) {
    /** Those of a private object without tags, lock or encryption. */
    public Attributes(UserId owner, List<Field> headers, List<Field> metadata) {
        this(owner, headers, metadata, List.of(), null, Lock.NONE, null);
    }

    public static Attributes decode(Decoder in) {
        return new Attributes(
                new UserId(in.string()),
                in.list(Field::decode),
                in.list(Field::decode),
                in.list(Field::decode),
                in.optional(list -> list.list(Grant::decode)),
                Lock.decode(in),
                in.optional(Encryption::decode));
    }

    public void encode(Encoder out) {
        out.string(owner.value()).list(headers, Field::encode).list(metadata, Field::encode);
        out.list(tags, Field::encode).optional(grants, (list, item) -> item.list(list, Grant::encode));
        lock.encode(out);
        out.optional(encryption, Encryption::encode);
    }

    public Attributes withText(List<Field> newHeaders, List<Field> newMetadata) {
        return new Attributes(owner, newHeaders, newMetadata, tags, grants, lock, encryption);
    }

    public Attributes withTags(List<Field> newTags) {
        return new Attributes(owner, headers, metadata, newTags, grants, lock, encryption);
    }

    public Attributes withGrants(@Nullable List<Grant> newGrants) {
        return new Attributes(owner, headers, metadata, tags, newGrants, lock, encryption);
    }

    public Attributes withLock(Lock newLock) {
        return new Attributes(owner, headers, metadata, tags, grants, newLock, encryption);
    }

    public Attributes withEncryption(@Nullable Encryption newEncryption) {
        return new Attributes(owner, headers, metadata, tags, grants, lock, newEncryption);
    }

    /** A name and its text. */
    public record Field(String name, String value) {
        public static Field decode(Decoder in) {
            return new Field(in.string(), in.string());
        }

        public void encode(Encoder out) {
            out.string(name).string(value);
        }
    }
}
