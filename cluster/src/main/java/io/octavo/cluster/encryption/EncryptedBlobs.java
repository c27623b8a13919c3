package io.octavo.cluster.encryption;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.ForwardingBlobs;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.vdisk.Marks;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;

/**
 * Encrypts each blob with AES-256 in counter mode, under a key of its own. That keeps its length, and any range can be
 * read alone. The counter may start at zero because an id is never used again for other bytes.
 */
public record EncryptedBlobs(BlobStore below, StoreKey key, UUID store, Executor threads) implements ForwardingBlobs {
    private static final int BLOCK_BYTES = 16;

    /** The JIT compiles the cipher to the processor's instructions only once it has been called often. */
    private static final int CALL_BYTES = 16 << 10;

    @Override
    public CompletableFuture<Void> put(BlobRef blob, Bytes data) {
        return below.put(blob, crypt(blob.id(), 0, List.of(data)));
    }

    @Override
    public CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length) {
        return below.get(blob, offset, length)
                .thenApplyAsync(slices -> List.of(crypt(blob.id(), offset, slices)), threads);
    }

    @Override
    public CompletableFuture<Optional<Bytes>> recover(BlobRef blob, Marks.Fence fence) {
        return below.recover(blob, fence)
                .thenApplyAsync(kept -> kept.map(data -> crypt(blob.id(), 0, List.of(data))), threads);
    }

    /** Encrypts or decrypts, which are the same, consecutive slices that start at an offset in a blob. */
    private Bytes crypt(BlobId blob, int offset, List<Bytes> slices) {
        byte[] counter = new Encoder(BLOCK_BYTES)
                .u64(0)
                .u64(offset / BLOCK_BYTES)
                .finish()
                .toArray();
        byte[] result = new byte[slices.stream().mapToInt(Bytes::length).sum()];
        try {
            Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, key.forBlob(store, blob), new IvParameterSpec(counter));
            cipher.update(new byte[offset % BLOCK_BYTES]);
            int done = 0;
            for (Bytes slice : slices) {
                for (int from = 0; from < slice.length(); from += CALL_BYTES) {
                    done += cipher.update(
                            slice.array(),
                            slice.offset() + from,
                            Math.min(CALL_BYTES, slice.length() - from),
                            result,
                            done);
                }
            }
            cipher.doFinal(result, done);
            return Bytes.wrap(result);
        } catch (GeneralSecurityException failure) {
            throw new IllegalStateException("this JDK lacks AES-256 in counter mode", failure);
        }
    }
}
