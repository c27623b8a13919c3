package io.octavo.cluster.catalog;

import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.UserId;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The store's buckets. */
public interface Buckets {
    /** Refuses with {@code BUCKET_EXISTS}. */
    Bucket create(String name, UserId owner, String location);

    /** Cheap enough for every request. */
    Optional<Bucket> find(String name);

    /** In order of name. */
    List<Bucket> list();

    /** Stores the document of a setting, or removes it if null. */
    void configure(Bucket bucket, BucketSetting setting, @Nullable Bytes document);

    /** Refuses with {@code BUCKET_NOT_EMPTY} while it holds an object. Unfinished uploads go with the bucket. */
    void delete(Bucket bucket);
}
