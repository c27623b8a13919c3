package io.octavo.cluster.client;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.chunk.BlockMap;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.span.Slice;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Cuts incoming bytes into blobs and writes them while more arrive. A draft that stays small writes nothing: its bytes go
 * with the commit.
 */
final class BlobDraft implements ContentDraft {
    private static final Logger LOG = LoggerFactory.getLogger(BlobDraft.class);
    private static final int WRITES_IN_FLIGHT_MAX = 2;

    /** More than Merging leaves of an object's appends. */
    private static final int SHARED_PIECES_MAX = 16;

    private final DataPath path;
    private final ObjectName name;

    private final long expectedLength;
    private final List<Slice.Stored> slices = new ArrayList<>();
    private final List<BlobRef> written = new ArrayList<>();
    private final Queue<CompletableFuture<Void>> inFlight = new ArrayDeque<>();

    private @Nullable Reservation reservation;
    private @Nullable Buffer buffer;
    private @Nullable SectorClones clones;
    private long length;

    BlobDraft(DataPath path, ObjectName name, long expectedLength) {
        this.path = path;
        this.name = name;
        this.expectedLength = expectedLength;
    }

    @Override
    public ObjectName name() {
        return name;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void write(Bytes bytes) {
        for (Bytes rest = bytes; !rest.isEmpty(); ) {
            if (buffer == null) {
                buffer = allocate();
            }
            int copied = buffer.fill(rest);
            rest = rest.sliceFrom(copied);
            length += copied;
            if (buffer.isFull() && (length > path.smallObjectBytes() || !rest.isEmpty())) {
                writeBuffer();
            }
        }
    }

    /** An extent keeps its whole blob alive, so a small share of a blob is copied instead. So are chunks, which stay with their index. */
    @Override
    public void share(Download source, long offset, long count) {
        boolean mayShare = count > ContentTablet.PIECE_BYTES_MAX;
        share(
                source,
                offset,
                count,
                stored -> mayShare
                        && !Sectors.isSector(stored.blob().id())
                        && 4L * stored.length() >= stored.blob().id().size());
    }

    /**
     * For a clone, which shares the neighbours of a small object too, and the packs of chunks. Many small appends that have
     * not been merged yet are copied, since a read of the clone would fetch them one by one for good.
     */
    void shareAll(Download source, long count) {
        AtomicInteger pieces = new AtomicInteger();
        share(source, 0, count, stored -> !isPiece(stored) || pieces.incrementAndGet() <= SHARED_PIECES_MAX);
    }

    private boolean isPiece(Slice.Stored slice) {
        return slice.length() <= path.smallObjectBytes()
                && !Sectors.isSector(slice.blob().id())
                && slice.length() < slice.blob().id().size();
    }

    private void share(Download source, long offset, long count, Predicate<Slice.Stored> isWorthSharing) {
        if (!(source instanceof BlobDownload download)) {
            source.read(offset, count, this::write);
            return;
        }
        for (Iterator<Slice> rest = download.slices(offset, count); rest.hasNext(); ) {
            Slice slice = rest.next();
            if (slice instanceof Slice.Stored stored && isWorthSharing.test(stored)) {
                writeBuffer();
                addShared(stored);
            } else {
                download.read(List.of(slice).iterator(), this::write);
            }
        }
    }

    private void addShared(Slice.Stored slice) {
        if (Sectors.isSector(slice.blob().id())) {
            if (clones == null) {
                clones = new SectorClones(path, name.bucket(), new BlockMap(name.bucket(), reservation()));
            }
            addSector(clones.cloneOf(slice));
        } else {
            slices.add(slice);
            length += slice.length();
        }
    }

    /** Appends the chunks that a sector lists, while no bytes are in the buffer. */
    void addSector(BlockMap.Closed closed) {
        awaitWrites(WRITES_IN_FLIGHT_MAX - 1);
        BlobRef blob = new BlobRef(closed.id(), path.blobs().chooseGroup());
        written.add(blob);
        slices.add(closed.sector().sliceOf(blob));
        length += slices.getLast().length();
        inFlight.add(path.blobs().put(blob, closed.sector().encode()));
    }

    @Override
    public <R> R commit(Function<NewContent, Request<R>> request) {
        NewContent content;
        if (slices.isEmpty() && length <= path.smallObjectBytes()) {
            content = new NewContent.Small(
                    buffer == null ? Bytes.EMPTY : Bytes.wrap(buffer.contents().toArray()));
        } else {
            writeBuffer();
            awaitWrites(0);
            content = new NewContent.InBlobs(reservation(), List.copyOf(slices));
        }
        R result = path.escrow().write(name, request.apply(content));
        stopRenewing();
        return result;
    }

    @Override
    public void close() {
        if (buffer != null) {
            buffer.grant.giveBack();
            buffer = null;
        }
        if (reservation == null) {
            return;
        }
        // A blob that is dropped while its write is under way would come back.
        inFlight.forEach(write -> path.scheduler().await(write.exceptionally(_ -> null)));
        Request<Request.Done> abandon = new ContentRequests.Abandon(reservation, List.copyOf(written));
        stopRenewing();
        try {
            path.tablets().call(abandon);
        } catch (StorageException failure) {
            LOG.warn("The blobs of a broken upload stay on the disks for now: {}", failure.getMessage());
        }
    }

    private void stopRenewing() {
        if (reservation != null) {
            path.renewals().reservations.remove(reservation);
            reservation = null;
        }
    }

    private Buffer allocate() {
        long wanted =
                expectedLength > length ? expectedLength - length : Math.max(length, ContentTablet.PIECE_BYTES_MAX);
        BufferBudget.Grant grant = path.budget().tryTake(wanted);
        if (grant == null) {
            awaitWrites(0);
            grant = path.budget().takeSmall(wanted);
        }
        return new Buffer(grant);
    }

    private void writeBuffer() {
        if (buffer == null) {
            return;
        }
        awaitWrites(WRITES_IN_FLIGHT_MAX - 1);
        Bytes bytes = buffer.contents();
        BlobRef blob = new BlobRef(
                reservation().blob(written.size(), bytes.length()), path.blobs().chooseGroup());
        written.add(blob);
        slices.add(new Slice.Stored(blob, 0, bytes.length()));
        BufferBudget.Grant grant = buffer.grant;
        buffer = null;
        inFlight.add(path.blobs().put(blob, bytes).whenComplete((_, _) -> grant.giveBack()));
    }

    /** A write that failed stays at the head of the queue, so that the draft can never be committed without it. */
    private void awaitWrites(int mayRemain) {
        while (inFlight.size() > mayRemain) {
            path.scheduler().await(inFlight.element());
            var _ = inFlight.remove();
        }
    }

    Reservation reservation() {
        if (reservation == null) {
            reservation = path.tablets().call(new ContentRequests.Reserve(name));
            path.renewals().reservations.add(reservation);
        }
        return reservation;
    }
}
