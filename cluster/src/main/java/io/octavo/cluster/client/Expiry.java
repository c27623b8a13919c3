package io.octavo.cluster.client;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies the lifecycles of all buckets, a page at a time and in turn. Everything comes due at midnight, so a bucket is
 * passed over once a day, and again when its rules change. A bucket without rules is never read. For one thread at a time.
 */
public final class Expiry {
    private static final Logger LOG = LoggerFactory.getLogger(Expiry.class);
    private static final Duration PAUSE_MIN = Duration.ofMillis(20);
    private static final Duration PAUSE_MAX = Duration.ofSeconds(5);

    private final TabletLink tablets;
    private final Buckets buckets;
    private final InstantSource clock;
    private final Days days;
    private final Progress progress;
    private final Map<BucketId, Round> begun = new HashMap<>();
    private final Map<BucketId, ExpiryPass> unfinished = new LinkedHashMap<>();
    private Instant lastLook = Instant.MIN;

    /** What a pass is for. */
    private record Round(long day, Bytes rules) {}

    public Expiry(TabletLink tablets, InstantSource clock, Days days, Progress progress) {
        this.progress = progress;
        this.tablets = tablets;
        this.buckets = new BucketClient(tablets);
        this.clock = clock;
        this.days = days;
    }

    /** How long to wait after a step that found nothing more to do. */
    public Duration pause() {
        return Duration.ofMillis(Math.clamp(days.length().toMillis() / 10, PAUSE_MIN.toMillis(), PAUSE_MAX.toMillis()));
    }

    /** Blocks for one page, and returns whether there is more. A page that failed is tried again in its next turn. */
    public boolean step() {
        Instant now = clock.instant();
        if (unfinished.isEmpty() || now.isAfter(lastLook.plus(pause()))) {
            lookForDueBuckets(now);
        }
        progress.expect(
                unfinished.values().stream().mapToLong(ExpiryPass::versionsLeft).sum());
        if (unfinished.isEmpty()) {
            return false;
        }
        BucketId id = unfinished.keySet().iterator().next();
        ExpiryPass pass = requireNonNull(unfinished.remove(id));
        unfinished.put(id, pass);
        if (!pass.hasSameRules(buckets)) {
            begun.remove(id);
            unfinished.remove(id);
        } else if (!pass.nextPage(now, progress)) {
            unfinished.remove(id);
        }
        if (unfinished.isEmpty()) {
            progress.expect(0);
        }
        return !unfinished.isEmpty();
    }

    /** A pass that outlasts its day is finished first, or the end of a large bucket would never be reached. */
    private void lookForDueBuckets(Instant now) {
        Set<BucketId> ruled = new HashSet<>();
        for (Bucket bucket : buckets.list()) {
            Bytes rules = bucket.settings().get(BucketSetting.LIFECYCLE);
            if (rules == null) {
                continue;
            }
            ruled.add(bucket.id());
            Round round = new Round(days.numberOf(now), rules);
            if (!unfinished.containsKey(bucket.id()) && !round.equals(begun.put(bucket.id(), round))) {
                unfinished.put(bucket.id(), new ExpiryPass(tablets, bucket, rules, days, versionsIn(bucket)));
            }
        }
        begun.keySet().retainAll(ruled);
        lastLook = now;
    }

    /** The number only shows progress, so a bucket that cannot be counted gets its pass all the same. */
    private long versionsIn(Bucket bucket) {
        try {
            return buckets.usage(bucket.id()).versions();
        } catch (StorageException | RefusedException failure) {
            LOG.debug("The versions of bucket {} cannot be counted", bucket.name(), failure);
            return 0;
        }
    }
}
