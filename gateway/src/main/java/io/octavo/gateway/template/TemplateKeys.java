package io.octavo.gateway.template;

import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.BucketId;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import org.jspecify.annotations.Nullable;

/** The key of a template, sealed under the keyring for one bucket and one URL. */
public final class TemplateKeys {
    private static final int VERSION = 1;

    private TemplateKeys() {}

    /** With no key, the template is read anonymously. */
    public static Bytes seal(Ciphers ciphers, BucketId bucket, String url, @Nullable ClientKey key) {
        Bytes plain = new Encoder()
                .optional(
                        key,
                        (given, out) ->
                                out.string(given.id()).string(given.secret()).string(given.region()))
                .finish();
        return new Encoder()
                .u8(VERSION)
                .raw(ciphers.seal(purpose(bucket, url), plain))
                .finish();
    }

    static @Nullable ClientKey open(Ciphers ciphers, BucketId bucket, Source.Remote source) {
        Decoder sealed = new Decoder(source.sealedKey());
        sealed.version("a template's key", VERSION);
        return new Decoder(ciphers.unseal(purpose(bucket, source.url()), sealed.raw(sealed.remaining())))
                .optional(in -> new ClientKey(in.string(), in.string(), null, in.string()));
    }

    private static String purpose(BucketId bucket, String url) {
        return "template " + bucket.value() + " " + url;
    }
}
