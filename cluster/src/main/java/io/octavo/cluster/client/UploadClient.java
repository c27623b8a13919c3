package io.octavo.cluster.client;

import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.Uploads;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.keyed.UploadRequests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.request.TabletLink;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Multipart uploads, kept in the tablet of their key. */
record UploadClient(TabletLink tablets, InstantSource clock, RandomGenerator random) implements Uploads {
    @Override
    public Upload begin(
            ObjectName name, Attributes attributes, @Nullable ChecksumPlan checksum, List<Attributes.Field> asked) {
        HexFormat hex = HexFormat.of();
        String uploadId = hex.toHexDigits(ChronoUnit.MICROS.between(Instant.EPOCH, clock.instant()))
                + hex.toHexDigits(random.nextLong())
                + hex.toHexDigits(random.nextLong());
        return tablets.call(new UploadRequests.Begin(name, uploadId, attributes, checksum, asked));
    }

    @Override
    public Upload get(ObjectName name, String uploadId) {
        return tablets.call(new UploadRequests.Get(name, uploadId));
    }

    @Override
    public List<Attributes.Field> asked(ObjectName name, String uploadId) {
        return tablets.call(new UploadRequests.Asked(name, uploadId));
    }

    @Override
    public UploadPart putPart(Draft draft, String uploadId, int number, Digests digests) {
        ContentDraft own = (ContentDraft) draft;
        return own.commit(content -> new UploadRequests.PutPart(own.name(), uploadId, number, content, digests));
    }

    @Override
    public List<UploadPart> parts(ObjectName name, String uploadId, int after, int limit) {
        return tablets.call(new UploadRequests.Parts(name, uploadId, after, limit));
    }

    @Override
    public ObjectInfo complete(
            ObjectName name, String uploadId, List<UploadPart> parts, Digests digests, Condition condition) {
        return tablets.call(new UploadRequests.Complete(name, uploadId, parts, digests, condition));
    }

    @Override
    public void abort(ObjectName name, String uploadId) {
        tablets.call(new UploadRequests.Abort(name, uploadId));
    }

    @Override
    public Listing<Upload> list(BucketId bucket, ListQuery query, @Nullable String afterUploadId) {
        return Listings.uploads(tablets, bucket, query, afterUploadId);
    }
}
