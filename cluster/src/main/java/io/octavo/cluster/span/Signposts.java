package io.octavo.cluster.span;

import io.octavo.storage.blob.TabletId;
import io.octavo.storage.table.Rows;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListSet;

/**
 * Where the rows of mixed blobs were last seen. Getting a row by its key costs a quarter of seeking it. The row itself is
 * always read, so a signpost that is out of date costs a seek and misleads nobody.
 */
public final class Signposts {
    private static final int POSTS_MAX = 16_384;

    private record Post(TabletId origin, long end) {}

    private final NavigableSet<Post> posts =
            new ConcurrentSkipListSet<>(Comparator.comparing(Post::origin).thenComparingLong(Post::end));

    /** The same as {@link MixedBlob#find}. */
    public Optional<MixedBlob> find(Rows rows, TabletId origin, long address) {
        Post post = posts.higher(new Post(origin, address));
        if (post != null && post.origin.equals(origin)) {
            Optional<MixedBlob> guess = MixedBlob.endingAt(rows, origin, post.end);
            if (guess.isEmpty()) {
                posts.remove(post);
            } else if (guess.get().start() <= address) {
                return guess;
            }
        }
        Optional<MixedBlob> found = MixedBlob.find(rows, origin, address);
        if (posts.size() >= POSTS_MAX) {
            posts.clear();
        }
        found.ifPresent(mixed -> posts.add(new Post(origin, mixed.end())));
        return found;
    }
}
