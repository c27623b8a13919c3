package io.octavo.gateway.encryption;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.secret.Encryption;
import io.octavo.gateway.http.Response;
import io.octavo.storage.bytes.Bytes;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How the bytes of one object or upload go into the store and come out of it: as they are, or encrypted. */
public sealed interface ObjectCipher permits ObjectCipher.None, DataKey {
    ObjectCipher NONE = new None();

    /** What to store with the object. */
    @Nullable
    Encryption encryption();

    /** The length of a draft for so many bytes. Unknown, which is -1, stays unknown. */
    long storedLength(long length);

    /**
     * Writes all that the source passes to its sink, and returns the digests to store and to show.
     *
     * @param partNumber or {@link Encryption#WHOLE_OBJECT}
     * @param length of those bytes, or -1
     * @param source returns their digests
     */
    Digests write(Draft draft, int partNumber, long length, Function<Consumer<Bytes>, Digests> source);

    /** Passes on a range of the object as the client wrote it. */
    void read(Download object, long offset, long length, Consumer<Bytes> sink);

    /** Adds the headers that say how the object is encrypted. */
    Response describe(Response response);

    /** No encryption. */
    record None() implements ObjectCipher {
        @Override
        public @Nullable Encryption encryption() {
            return null;
        }

        @Override
        public long storedLength(long length) {
            return length;
        }

        @Override
        public Digests write(Draft draft, int partNumber, long length, Function<Consumer<Bytes>, Digests> source) {
            return source.apply(draft::write);
        }

        @Override
        public void read(Download object, long offset, long length, Consumer<Bytes> sink) {
            object.read(offset, length, sink);
        }

        @Override
        public Response describe(Response response) {
            return response;
        }
    }
}
