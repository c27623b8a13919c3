package io.octavo.cluster.request;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.RuleChange;

/** The rules and the usage of a bucket, in the tablet that holds its objects. */
public final class RuleRequests {
    private RuleRequests() {}

    /** Reads them. */
    public record Read(BucketId bucket) implements Request.Query<BucketUsage>, Addressed.ToBucket {
        @Override
        public BucketUsage answer(ContentRead read) {
            Usage usage = Usage.ofOpen(read.rows(), bucket);
            return new BucketUsage(usage.versions(), usage.bytes(), usage.rules());
        }
    }

    /** Changes one rule, in order with every write to the bucket. */
    public record Apply(BucketId bucket, RuleChange rule) implements Request.Change<Request.Done>, Addressed.ToBucket {
        @Override
        public Done apply(ContentChange change) {
            Usage usage = Usage.ofOpen(change.rows(), bucket);
            usage.with(usage.rules().after(rule)).put(change.rows(), bucket);
            return Done.DONE;
        }
    }
}
