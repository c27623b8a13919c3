package io.octavo.cluster.request;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.span.Slice;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Something that one tablet does atomically. */
public interface Request<R> extends Addressed {
    /** Runs where the tablet does. */
    CompletableFuture<R> run(ContentTablet tablet);

    /** Reads one snapshot. */
    interface Query<R> extends Request<R> {
        R answer(ContentRead read);

        @Override
        default CompletableFuture<R> run(ContentTablet tablet) {
            return completedFuture(tablet.read(read -> {
                target().requireIn(read.rows());
                return answer(read);
            }));
        }
    }

    /**
     * A query that most requests make, of a tablet that seldom changes. What it finds must depend on the rows alone, and is
     * recalled until they change.
     */
    interface Lookup<T> extends Query<Optional<T>> {
        @Override
        default CompletableFuture<Optional<T>> run(ContentTablet tablet) {
            return completedFuture(
                    tablet.tablet().recall(this, () -> Query.super.run(tablet).join()));
        }
    }

    /** Decides its conditions and writes, in one change. */
    interface Change<R> extends Request<R> {
        /** What it does in a tablet that answers for its target. */
        R apply(ContentChange change);

        /** The whole body of the change. */
        default R applyIfRouted(ContentChange change) {
            target().requireIn(change.rows());
            return apply(change);
        }

        @Override
        default CompletableFuture<R> run(ContentTablet tablet) {
            return run(tablet, this::applyIfRouted);
        }

        /** Prepares what the change needs, and then runs a body that wraps {@link #applyIfRouted}. */
        default <T> CompletableFuture<T> run(ContentTablet tablet, Function<ContentChange, T> body) {
            return tablet.changeForClient(body);
        }
    }

    /** A change that takes over new bytes. */
    interface Commit<R> extends Change<R> {
        NewContent content();

        /** Known before the content is adopted, so that a refusal need not use up its reservation. */
        default long storedLength() {
            return switch (content()) {
                case NewContent.Small small -> small.bytes().length();
                case NewContent.InBlobs large ->
                    large.slices().stream().mapToLong(Slice::length).sum();
            };
        }

        @Override
        default <T> CompletableFuture<T> run(ContentTablet tablet, Function<ContentChange, T> body) {
            return tablet.commit(content(), body);
        }
    }

    /** The answer of a request that has nothing to tell. */
    enum Done {
        DONE
    }
}
