package io.octavo.cluster.client;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.keyed.ExpiryRequests;
import io.octavo.cluster.keyed.UploadRequests;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One walk over those keys of a bucket that its lifecycle can concern: first their versions, then their uploads. */
final class ExpiryPass {
    private static final int UPLOADS_A_PAGE = 100;

    private final TabletLink tablets;
    private final Bucket bucket;
    private final Bytes rules;
    private final Lifecycle lifecycle;
    private final Days days;
    private final Queue<String> versionPrefixes;
    private final Queue<String> uploadPrefixes;
    private long versionsLeft;
    private @Nullable Bytes nextVersion;
    private @Nullable Upload lastUpload;

    ExpiryPass(TabletLink tablets, Bucket bucket, Bytes rules, Days days, long versions) {
        versionsLeft = versions;
        this.tablets = tablets;
        this.bucket = bucket;
        this.rules = rules;
        this.days = days;
        lifecycle = Lifecycle.decode(rules);
        versionPrefixes = new ArrayDeque<>(lifecycle.versionPrefixes());
        uploadPrefixes = new ArrayDeque<>(lifecycle.uploadPrefixes());
    }

    /** Asked before every page, so that a rule that has been taken back stops deleting. */
    boolean hasSameRules(Buckets buckets) {
        return buckets.find(bucket.name())
                .filter(found -> found.id().equals(bucket.id())
                        && rules.equals(found.settings().get(BucketSetting.LIFECYCLE)))
                .isPresent();
    }

    /** At most this many, since its prefixes need not cover the bucket; and at least one, since it has not ended. */
    long versionsLeft() {
        return Math.max(1, versionsLeft);
    }

    /** Returns whether more follows. */
    boolean nextPage(Instant now, Progress progress) {
        if (!versionPrefixes.isEmpty()) {
            int seen = expireVersions(now);
            versionsLeft -= seen;
            progress.advance(seen);
        } else if (!uploadPrefixes.isEmpty()) {
            abortUploads(now);
        }
        return !versionPrefixes.isEmpty() || !uploadPrefixes.isEmpty();
    }

    /** Returns how many it has looked at. */
    private int expireVersions(Instant now) {
        ExpiryRequests.Page page = tablets.call(
                new ExpiryRequests.FindDue(bucket.id(), lifecycle, days, now, versionPrefixes.element(), nextVersion));
        List<ExpiryRequests.Candidate> left = page.candidates();
        while (!left.isEmpty()) {
            left = unlessGone(new ExpiryRequests.Expire(bucket.id(), bucket.owner(), lifecycle, days, left))
                    .orElse(List.of());
        }
        nextVersion = page.next();
        if (nextVersion == null) {
            versionPrefixes.remove();
        }
        return page.seen();
    }

    private void abortUploads(Instant now) {
        ListQuery query =
                new ListQuery(uploadPrefixes.element(), "", lastUpload == null ? "" : lastUpload.key(), UPLOADS_A_PAGE);
        Listing<Upload> page =
                Listings.uploads(tablets, bucket.id(), query, lastUpload == null ? null : lastUpload.id());
        for (Upload upload : page.entries()) {
            if (lifecycle
                    .abortion(upload, days)
                    .filter(due -> !due.time().isAfter(now))
                    .isPresent()) {
                unlessGone(new UploadRequests.Abort(new ObjectName(bucket.id(), upload.key()), upload.id()));
            }
        }
        lastUpload = page.nextAfter() == null ? null : page.entries().getLast();
        if (lastUpload == null) {
            uploadPrefixes.remove();
        }
    }

    /** A client may end the upload, or delete the bucket, at any time. */
    private <R> Optional<R> unlessGone(Request<R> request) {
        try {
            return Optional.of(tablets.call(request));
        } catch (RefusedException refused) {
            if (refused.refusal() != Refusal.NO_SUCH_UPLOAD && refused.refusal() != Refusal.NO_SUCH_BUCKET) {
                throw refused;
            }
            return Optional.empty();
        }
    }
}
