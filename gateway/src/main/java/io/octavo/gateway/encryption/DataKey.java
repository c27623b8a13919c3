package io.octavo.gateway.encryption;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.FrameSizes;
import io.octavo.gateway.http.Response;
import io.octavo.storage.bytes.Bytes;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The key of one object or upload, unwrapped. */
final class DataKey implements ObjectCipher {
    private static final int ETAG_BYTES = 16;

    private final Encryption encryption;
    private final Bytes secret;
    private final @Nullable CustomerKey customerKey;

    DataKey(Encryption encryption, Bytes secret, @Nullable CustomerKey customerKey) {
        this.encryption = encryption;
        this.secret = secret;
        this.customerKey = customerKey;
    }

    Bytes secret() {
        return secret;
    }

    @Override
    public Encryption encryption() {
        return encryption;
    }

    @Override
    public long storedLength(long length) {
        return length < 0 ? length : FrameSizes.stored(length);
    }

    @Override
    public Digests write(Draft draft, int partNumber, long length, Function<Consumer<Bytes>, Digests> source) {
        Encryptor frames =
                new Encryptor(secret, Primitives.random(FrameCipher.SALT_BYTES), partNumber, length, draft::write);
        Digests digests = source.apply(frames::write);
        frames.finish();
        return publish(digests);
    }

    @Override
    public void read(Download object, long offset, long length, Consumer<Bytes> sink) {
        if (length > 0) {
            Decryptor frames = new Decryptor(secret, encryption.runs(), offset, length, sink);
            object.read(frames.storedOffset(), frames.storedLength(), frames::accept);
        }
    }

    /** Under a customer's key the ETag is masked, or whoever can list the bucket could test guesses of the bytes. */
    private Digests publish(Digests ofBytes) {
        if (encryption.scheme() != Encryption.Scheme.CUSTOMER) {
            return ofBytes;
        }
        byte[] masked =
                Primitives.derive(secret, "etag", Bytes.utf8(ofBytes.etag())).toArray();
        return new Digests(HexFormat.of().formatHex(masked, 0, ETAG_BYTES), ofBytes.checksum());
    }

    @Override
    public Response describe(Response response) {
        return EncryptionHeaders.describe(response, encryption, customerKey);
    }
}
