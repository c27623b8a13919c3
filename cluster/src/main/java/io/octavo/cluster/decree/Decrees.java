package io.octavo.cluster.decree;

import io.octavo.cluster.keyed.UploadRequests;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.BucketRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.usage.Decree;
import io.octavo.cluster.usage.Decree.Standing;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.BucketUsage;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Makes decrees, and takes them to every tablet of their bucket. */
public record Decrees(TabletLink tablets) {
    /** A deletion that another caller gives up says little about this moment, so it is tried again. */
    private static final int CLOSINGS_MAX = 3;

    /** A rule that is still on its way is delivered first, so that whoever has seen it can rely on it. */
    public BucketRules rules(BucketId bucket) {
        Ruling ruling = tablets.call(new AuthorityRequests.Read(bucket));
        ruling.decree().requireNotClosed();
        return finish(ruling).requireNotClosed().rules();
    }

    public BucketUsage usage(BucketId bucket) {
        List<Share> shares = survey(bucket);
        return new BucketUsage(
                shares.stream().mapToLong(Share::versions).sum(),
                shares.stream().mapToLong(Share::bytes).sum(),
                shares.getFirst().decree().requireNotClosed().rules());
    }

    public void change(BucketId bucket, RuleChange rule) {
        finish(tablets.call(new AuthorityRequests.Amend(bucket, rule)));
    }

    /** It looks first, so that writes are held up only for a bucket that seems empty. */
    public void delete(BucketId bucket, String name) {
        for (int closings = 0;
                closings < CLOSINGS_MAX && survey(bucket).stream().allMatch(share -> share.versions() == 0);
                closings++) {
            if (finish(tablets.call(new AuthorityRequests.BeginClosing(bucket, name)))
                            .standing()
                    == Standing.CLOSED) {
                return;
            }
        }
        throw new RefusedException(Refusal.BUCKET_NOT_EMPTY);
    }

    /** Finishes what a crash or an outage has cut short. One tablet that is out does not hold up the others. */
    public void finishAll() {
        tryAll(
                tablets.objectTablets(),
                tablet -> tryAll(
                        tablets.call(new AuthorityRequests.ListUnfinished(tablet)),
                        mark -> finish(tablets.call(new AuthorityRequests.Read(mark.bucket())))));
    }

    private static <T> void tryAll(List<T> items, Consumer<T> work) {
        StorageException outage = null;
        for (T item : items) {
            try {
                work.accept(item);
            } catch (StorageException failure) {
                outage = failure;
            }
        }
        if (outage != null) {
            throw outage;
        }
    }

    List<Share> survey(BucketId bucket) {
        return walk(bucket, ShareRequests.Survey::new);
    }

    List<Share> spread(BucketId bucket, Decree decree) {
        return walk(bucket, point -> new ShareRequests.Spread(point, decree));
    }

    /** Returns the last decree that it has seen. */
    private Decree finish(Ruling ruling) {
        Unfinished mark = ruling.unfinished();
        Decree decree = ruling.decree();
        if (mark == null) {
            return decree;
        }
        BucketId bucket = mark.bucket();
        List<Share> shares = spread(bucket, decree);
        if (decree.standing() == Standing.CLOSING) {
            boolean allEmpty =
                    shares.stream().allMatch(share -> share.decree().equals(decree) && share.versions() == 0);
            Ruling next = tablets.call(new AuthorityRequests.Conclude(bucket, mark.name(), decree.version(), allEmpty));
            // A closing one now is that of another caller's attempt.
            return next.decree().standing() == Standing.CLOSING ? next.decree() : finish(next);
        }
        if (decree.standing() == Standing.CLOSED) {
            tablets.call(new BucketRequests.Remove(mark.name(), bucket));
            Optional<Bytes> next = Optional.of(Points.first(bucket));
            while (next.isPresent()) {
                next = tablets.call(new UploadRequests.Purge(next.get()));
            }
        }
        tablets.call(new AuthorityRequests.Finish(bucket, decree.version()));
        return decree;
    }

    /** Each tablet says where its range ends, so a walk misses none whatever the map says. */
    private List<Share> walk(BucketId bucket, Function<Bytes, Request<Share>> request) {
        List<Share> shares = new ArrayList<>();
        KeyRange all = KeyRange.of(bucket);
        for (Bytes point = all.start();
                all.contains(point);
                point = shares.getLast().range().end()) {
            shares.add(tablets.call(request.apply(point)));
        }
        return shares;
    }
}
