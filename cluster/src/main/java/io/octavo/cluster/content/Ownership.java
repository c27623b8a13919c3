package io.octavo.cluster.content;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.ledger.Losses;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.vdisk.GroupId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells healing which of a tablet's blobs are alive: those of its journal and checkpoint, those that have a tag, and spent sectors. */
final class Ownership implements BlobOwner {
    private static final Logger LOG = LoggerFactory.getLogger(Ownership.class);
    private static final int PAGE_ROWS = 4096;

    private final Tablet tablet;
    private final ReservationPool reservations;

    Ownership(Tablet tablet, ReservationPool reservations) {
        this.tablet = tablet;
        this.reservations = reservations;
    }

    @Override
    public int generation() {
        return tablet.generation();
    }

    @Override
    public CompletableFuture<Position> barrier(Channel channel) {
        if (channel.equals(Channel.DATA)) {
            return reservations.barrier();
        }
        Position barrier = tablet.foundation().barrier(channel);
        return tablet.change(_ -> barrier);
    }

    @Override
    public CompletableFuture<Live> live(BlobId from, BlobId to) {
        return Futures.attempt(() -> CompletableFuture.completedFuture(page(from, to)));
    }

    private Live page(BlobId from, BlobId to) {
        if (!from.channel().equals(Channel.DATA)) {
            return new Live(
                    foundation(
                            blob -> from.compareTo(blob.id()) <= 0 && blob.id().compareTo(to) < 0),
                    Set.of(),
                    to);
        }
        return tablet.read(rows -> {
            List<BlobRef> blobs = Stream.of(
                            Tags.live(rows, from, to, PAGE_ROWS + 1), Sectors.spent(rows, from, to, PAGE_ROWS + 1))
                    .flatMap(List::stream)
                    .sorted(Comparator.comparing(BlobRef::id))
                    .limit(PAGE_ROWS + 1)
                    .collect(Collectors.toCollection(ArrayList::new));
            BlobId end = blobs.size() > PAGE_ROWS ? blobs.removeLast().id() : to;
            return new Live(blobs, Losses.between(rows, from, end), end);
        });
    }

    @Override
    public CompletableFuture<Void> reportLoss(BlobId blob) {
        if (blob.channel().equals(Channel.DATA)) {
            return tablet.change(change -> Tags.isLive(change, blob) && Losses.add(change, blob))
                    .thenAccept(isNews -> {
                        if (isNews) {
                            LOG.error(
                                    "Blob {} cannot be read; 'octavo scrub --report' names the objects that it held",
                                    blob);
                        }
                    });
        }
        if (foundation(needed -> needed.id().equals(blob)).isEmpty()) {
            return Futures.done();
        }
        tablet.checkpointAfresh();
        return failedFuture(new StorageException(
                Fault.UNAVAILABLE,
                "blob " + blob + " is lost, and its tablet is writing a new checkpoint in its place"));
    }

    @Override
    public CompletableFuture<Void> reportWhole(BlobId blob) {
        return tablet.change(change -> Losses.remove(change, blob)).thenAccept(_ -> {});
    }

    @Override
    public CompletableFuture<Boolean> hasJournalIn(GroupId group) {
        return Futures.attempt(() -> CompletableFuture.completedFuture(!foundation(blob ->
                        blob.group().equals(group) && blob.id().channel().equals(Channel.JOURNAL))
                .isEmpty()));
    }

    @Override
    public CompletableFuture<Void> moveJournalFrom(GroupId group) {
        if (tablet.journalGroup().equals(group)) {
            tablet.stop("its journal is moving to another group");
        } else {
            tablet.checkpointSoon();
        }
        return Futures.done();
    }

    private List<BlobRef> foundation(Predicate<BlobRef> wanted) {
        return tablet.foundation().blobs().stream().filter(wanted).toList();
    }
}
