package io.octavo.cluster.decree;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.usage.Decree;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.table.Rows;
import org.jspecify.annotations.Nullable;

/** The latest decree of a bucket, as its authority has it, and the mark of what is left to do. */
public record Ruling(Decree decree, @Nullable Unfinished unfinished) {
    static Ruling of(Rows rows, BucketId bucket) {
        return new Ruling(
                Usage.of(rows, bucket).decree(), Unfinished.of(rows, bucket).orElse(null));
    }
}
