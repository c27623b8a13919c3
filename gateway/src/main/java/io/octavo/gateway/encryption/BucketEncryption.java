package io.octavo.gateway.encryption;

import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.secret.Encryption;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * What a bucket does with a write that does not say how it is to be encrypted.
 *
 * @param bucketKey AWS's way to save calls to its KMS. It is only given back: no key here costs a call.
 * @param blocksCustomerKeys whether writes with SSE-C are refused
 */
record BucketEncryption(@Nullable KeyChoice usual, boolean bucketKey, boolean blocksCustomerKeys) {
    private static final int VERSION = 1;
    private static final BucketEncryption NONE = new BucketEncryption(null, false, false);

    static BucketEncryption of(Bucket bucket) {
        Bytes stored = bucket.settings().get(BucketSetting.ENCRYPTION);
        if (stored == null) {
            return NONE;
        }
        Decoder in = new Decoder(stored);
        in.version("a bucket's encryption", VERSION);
        return new BucketEncryption(
                in.optional(choice ->
                        new KeyChoice(Encryption.Scheme.valueOf(choice.string()), choice.optional(Decoder::string))),
                in.flag(),
                in.flag());
    }

    Bytes encode() {
        return new Encoder()
                .u8(VERSION)
                .optional(
                        usual,
                        (choice, out) -> out.string(choice.scheme().name())
                                .optional(choice.keyId(), (id, item) -> item.string(id)))
                .flag(bucketKey)
                .flag(blocksCustomerKeys)
                .finish();
    }
}
