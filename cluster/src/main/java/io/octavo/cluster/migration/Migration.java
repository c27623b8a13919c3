package io.octavo.cluster.migration;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.version.Origin;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The filling of a bucket. It is kept at the bucket's first point, until the next one or the bucket's end.
 *
 * @param name the bucket's
 * @param last the latest complete pass, which gives the totals
 * @param passes how many are complete
 * @param problem why it is held up
 * @param clearFrom once it has ended, the point from which marks are left to remove
 */
public record Migration(
        BucketId bucket,
        String name,
        long epoch,
        Instant began,
        Source source,
        Stage stage,
        Pass pass,
        Pass last,
        long passes,
        @Nullable String problem,
        @Nullable Bytes clearFrom) {

    /** The constants' names are stored. */
    public enum Stage {
        COUNTING,
        COPYING,
        /** Passes follow each other until one finds nothing to copy and nothing amiss. */
        VERIFYING,
        DONE,
        CANCELLED
    }

    public static Migration decode(Decoder in) {
        return new Migration(
                new BucketId(in.varint()),
                in.string(),
                in.varint(),
                Instant.ofEpochMilli(in.varint()),
                Source.decode(in),
                Stage.valueOf(in.string()),
                Pass.decode(in),
                Pass.decode(in),
                in.varint(),
                in.optional(Decoder::string),
                in.optional(Decoder::bytes));
    }

    public void encode(Encoder out) {
        source.encode(out.varint(bucket.value()).string(name).varint(epoch).varint(began.toEpochMilli()));
        pass.encode(out.string(stage.name()));
        last.encode(out);
        out.varint(passes)
                .optional(problem, (text, item) -> item.string(text))
                .optional(clearFrom, (point, item) -> item.bytes(point));
    }

    public boolean isRunning() {
        return stage != Stage.DONE && stage != Stage.CANCELLED;
    }

    public Origin origin() {
        return new Origin(epoch, source instanceof Source.Local);
    }

    public Migration at(Pass reached) {
        return new Migration(bucket, name, epoch, began, source, stage, reached, last, passes, null, clearFrom);
    }

    /** With the pass complete, and at the start of another. */
    public Migration then(Stage next) {
        return new Migration(bucket, name, epoch, began, source, next, Pass.START, pass, passes + 1, null, clearFrom);
    }

    public Migration heldUp(String reason) {
        return new Migration(bucket, name, epoch, began, source, stage, pass, last, passes, reason, clearFrom);
    }

    /** It forgets the template's key. */
    public Migration ended(Stage how) {
        Source kept = source instanceof Source.Remote remote
                ? new Source.Remote(remote.url(), Bytes.EMPTY, remote.versioned())
                : source;
        return new Migration(bucket, name, epoch, began, kept, how, pass, last, passes, null, Points.first(bucket));
    }

    public Migration clearedTo(@Nullable Bytes point) {
        return new Migration(bucket, name, epoch, began, source, stage, pass, last, passes, null, point);
    }
}
