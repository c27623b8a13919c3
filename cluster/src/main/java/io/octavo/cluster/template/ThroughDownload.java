package io.octavo.cluster.template;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.keyed.Stretch;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.VersionId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * An object that is still the template's. Nothing is fetched before it is read, which is after the caller has been let in.
 * A small one is then kept, and read from here. A reader would wait too long for a large one, so it gets the template's
 * bytes while the object is kept in the background.
 */
record ThroughDownload(Fronts fronts, Front front, StoredObjects own, String key, Template.Original original)
        implements Download {
    private static final long SMALL_BYTES = 8 << 20;

    @Override
    public ObjectInfo info() {
        return original.info();
    }

    @Override
    public void read(long offset, long length, Consumer<Bytes> sink) {
        if (info().size() > SMALL_BYTES) {
            fronts.keepSoon(front, key);
            original.read(offset, length, sink);
            return;
        }
        // A copy that the bucket has encrypted is not what this download has promised.
        try (Download copy = keep().orElse(null)) {
            if (copy != null
                    && copy.info().digests().equals(info().digests())
                    && copy.info().storedSize() == info().size()) {
                copy.read(offset, length, sink);
                return;
            }
        }
        original.read(offset, length, sink);
    }

    @Override
    public List<Stretch> stretches(long offset, int limit) {
        throw new TemplateException("The object has not been copied from the bucket's template yet");
    }

    @Override
    public void close() {}

    /** Opens the key's null version afterwards, whichever that is. A bucket without room for the object still serves it. */
    private Optional<Download> keep() {
        try {
            if (front.isOpen(key)) {
                fronts.keep(front, key, original, _ -> {});
            }
            return own.open(front.name(key), VersionId.NULL);
        } catch (RefusedException _) {
            return Optional.empty();
        } catch (StorageException failure) {
            if (failure.fault() != Fault.FULL) {
                throw failure;
            }
            return Optional.empty();
        }
    }
}
