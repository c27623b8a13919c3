package io.octavo.cluster.request;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.Slice;
import java.util.concurrent.CompletableFuture;

/** Something that one tablet does atomically. */
public interface Request<R> {
    /** Runs where the tablet does. */
    CompletableFuture<R> run(ContentTablet tablet);

    /** Reads one snapshot. */
    interface Query<R> extends Request<R> {
        R answer(ContentRead read);

        @Override
        default CompletableFuture<R> run(ContentTablet tablet) {
            return completedFuture(tablet.read(this::answer));
        }
    }

    /** Decides its conditions and writes, in one change. */
    interface Change<R> extends Request<R> {
        R apply(ContentChange change);

        @Override
        default CompletableFuture<R> run(ContentTablet tablet) {
            return tablet.changeForClient(this::apply);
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
        default CompletableFuture<R> run(ContentTablet tablet) {
            return tablet.roomFor(content()).thenCompose(_ -> tablet.changeForClient(this::apply));
        }
    }

    /** The answer of a request that has nothing to tell. */
    enum Done {
        DONE
    }
}
