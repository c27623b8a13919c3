package io.octavo.cluster.client;

import io.octavo.cluster.keyed.Stretch;
import io.octavo.cluster.keyed.UploadRequests;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Puts a page of a bucket together from the stretches of its tablets. */
final class Listings {
    private Listings() {}

    /**
     * A page that is full is truncated only if some tablet has more, so the walk goes on with a limit of 0 until one has.
     *
     * @param request asks from a point on
     */
    static <T> Listing<T> list(
            TabletLink tablets,
            BucketId bucket,
            ListQuery query,
            BiFunction<Bytes, ListQuery, Request<Stretch<T>>> request) {
        List<T> entries = new ArrayList<>();
        List<String> commonPrefixes = new ArrayList<>();
        String last = null;
        Bytes point = query.limit() == 0
                ? null
                : Collections.max(List.of(Points.of(bucket, query.prefix()), Points.of(bucket, query.after())));
        while (point != null) {
            int room = query.limit() - entries.size() - commonPrefixes.size();
            Stretch<T> stretch = tablets.call(
                    request.apply(point, new ListQuery(query.prefix(), query.delimiter(), query.after(), room)));
            entries.addAll(stretch.entries());
            commonPrefixes.addAll(stretch.commonPrefixes());
            last = stretch.last() == null ? last : stretch.last();
            if (stretch.truncated()) {
                return new Listing<>(entries, commonPrefixes, last);
            }
            point = stretch.next();
        }
        return new Listing<>(entries, commonPrefixes, null);
    }

    static Listing<Upload> uploads(
            TabletLink tablets, BucketId bucket, ListQuery query, @Nullable String afterUploadId) {
        return list(tablets, bucket, query, (point, rest) -> new UploadRequests.ListPage(point, rest, afterUploadId));
    }
}
