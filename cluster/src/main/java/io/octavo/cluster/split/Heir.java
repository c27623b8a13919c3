package io.octavo.cluster.split;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.checkpoint.CheckpointRestore;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.Birth;
import io.octavo.cluster.tablet.Feed;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.TableException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * How a child comes by its table. On its parent's node, where it begins, it makes a {@link LiveCopy}. Elsewhere, or if
 * that keeps failing, it asks for the range first and then copies a checkpoint, while the range is out of service.
 */
public final class Heir implements Birth.Source {
    /** As multiples of the policy's lag: what a first seal carries at most, and what the parent keeps for its child. */
    private static final int SEAL_LAGS_MAX = 4;

    private static final int FEED_LAGS_MAX = 8;

    private final TabletServices services;
    private final TabletLink tablets;
    private final SplitPolicy policy;
    private final Bequeath request;
    private final Supplier<Optional<CompletableFuture<ContentTablet>>> parentHere;
    private final AtomicInteger liveCopies = new AtomicInteger();

    /** @param parentHere the parent once it has booted, if it is on this node */
    public Heir(
            TabletServices services,
            TabletLink tablets,
            SplitPolicy policy,
            Bequeath request,
            Supplier<Optional<CompletableFuture<ContentTablet>>> parentHere) {
        this.services = services;
        this.tablets = tablets;
        this.policy = policy;
        this.request = request;
        this.parentHere = parentHere;
    }

    @Override
    public CompletableFuture<Birth> prepare(Tenure child, Path tableFolder, Path exportFolder) {
        Place place = new Place(child, tableFolder, exportFolder);
        return parentHere
                .get()
                .filter(_ -> liveCopies.get() < policy.liveCopiesMax())
                .map(booted -> booted.thenComposeAsync(parent -> copyLive(parent, place), services.scheduler()))
                .orElseGet(() -> tablets.send(request).thenCompose(bequest -> copyCheckpoint(bequest, place)));
    }

    private record Place(Tenure child, Path tableFolder, Path exportFolder) {}

    private CompletableFuture<Birth> copyLive(ContentTablet parent, Place place) {
        KeyRange moved = parent.tablet().read(request::plan).moved();
        liveCopies.incrementAndGet();
        Feed feed = parent.tablet().follow(FEED_LAGS_MAX * policy.lagBytes());
        return Futures.attempt(() -> {
                    services.tables().destroy(place.tableFolder);
                    parent.tablet().export(place.tableFolder);
                    // Opening writes a sound list of whatever files a damaged one still names, so this cannot wait.
                    services.tables().verifyListing(place.tableFolder);
                    Cradle cradle = cradle(services.tables().open(place.tableFolder), place);
                    return cradle.raise(
                            () -> new LiveCopy(parent, request, moved, feed, cradle).run(policy.lagBytes()));
                })
                .whenComplete((_, failure) -> {
                    feed.close();
                    // The two share their files, so the parent's table has the same damage until it is rebuilt.
                    if (failure != null
                            && Futures.cause(failure) instanceof TableException broken
                            && !broken.isForLackOfSpace()) {
                        parent.tablet().stop("a copy of its table is damaged: " + broken.getMessage());
                    }
                });
    }

    private CompletableFuture<Birth> copyCheckpoint(Bequest bequest, Place place) {
        return new CheckpointRestore(services.blobs(), services.scheduler(), place.tableFolder)
                .open(bequest.manifest(), services.tables())
                .exceptionallyCompose(failure -> failedFuture(new StorageException(
                        Fault.UNAVAILABLE,
                        "the checkpoint of its parent cannot be read: "
                                + Futures.cause(failure).getMessage(),
                        failure)))
                .thenComposeAsync(
                        table -> {
                            Cradle cradle = cradle(table, place);
                            return cradle.raise(() -> {
                                cradle.write(bequest.first());
                                return Futures.done();
                            });
                        },
                        services.scheduler());
    }

    private Cradle cradle(Table table, Place place) {
        return new Cradle(services, place.child, table, place.exportFolder, SEAL_LAGS_MAX * policy.lagBytes());
    }
}
