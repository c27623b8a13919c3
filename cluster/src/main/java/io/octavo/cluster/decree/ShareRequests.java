package io.octavo.cluster.decree;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.usage.Decree;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.bytes.Bytes;

/** The requests to each tablet of a bucket. Their points lie in the bucket. */
public final class ShareRequests {
    private ShareRequests() {}

    /** Reads a share. */
    public record Survey(Bytes point) implements Request.Query<Share>, Addressed.ToPoint {
        @Override
        public Share answer(ContentRead read) {
            return Share.of(read.rows(), Points.bucketOf(point));
        }
    }

    /** Delivers a decree. A tablet keeps a later one, and takes a closing one only while it is empty. */
    public record Spread(Bytes point, Decree decree) implements Request.Change<Share>, Addressed.ToPoint {
        @Override
        public Share apply(ContentChange change) {
            BucketId bucket = Points.bucketOf(point);
            Usage usage = Usage.of(change.rows(), bucket);
            if (decree.version() > usage.decree().version()
                    && (decree.standing() != Decree.Standing.CLOSING || usage.versions() == 0)) {
                usage.obeying(decree).put(change.rows(), bucket);
            }
            return Share.of(change.rows(), bucket);
        }
    }

    /** Sets the allowance of a share, unless its range or its decree has changed since it was seen. */
    public record Grant(Share seen, long allowance) implements Request.Change<Request.Done>, Addressed.ToPoint {
        @Override
        public Bytes point() {
            return seen.range().start();
        }

        @Override
        public Done apply(ContentChange change) {
            BucketId bucket = Points.bucketOf(point());
            Share now = Share.of(change.rows(), bucket);
            if (now.range().equals(seen.range()) && now.decree().equals(seen.decree())) {
                Usage.of(change.rows(), bucket).allowing(allowance).put(change.rows(), bucket);
            }
            return Done.DONE;
        }
    }
}
