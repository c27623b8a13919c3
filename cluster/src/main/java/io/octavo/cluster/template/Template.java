package io.octavo.cluster.template;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A bucket on another server, which is only read. Every method blocks, and fails with a {@link TemplateException}. */
public interface Template {
    /** Stands for the upload that made an object of the template, if its parts are known. */
    String UPLOAD_ID = "template";

    /** The way to templates. */
    interface Dialer {
        Template dial(Catalog catalog, Bucket bucket, Source.Remote source);
    }

    /**
     * Entries and common prefixes, each in ascending order. They may include some that are not after the marker.
     *
     * @param token with which the same query goes on; null on the last page
     */
    record Page(
            List<ObjectSummary> entries,
            List<String> commonPrefixes,
            @Nullable String token) {}

    /** One of its objects, for one thread. Its bytes are those of this very object, or a failure. */
    interface Original {
        /** As the bucket in front shows it: a null version from before versioning. */
        ObjectInfo info();

        List<UploadPart> parts();

        void read(long offset, long length, Consumer<Bytes> sink);

        /** How much {@link #copyTo} writes. */
        long storedLength();

        /** Returns only once the bytes have been verified. */
        Arrival copyTo(Draft draft, LongConsumer onBytes);
    }

    /** Its current objects. */
    Page list(ListQuery query, @Nullable String token);

    /** Empty only if the server has said that this key has no object. */
    Optional<Original> find(String key);
}
