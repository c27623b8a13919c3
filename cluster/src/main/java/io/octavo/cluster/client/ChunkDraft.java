package io.octavo.cluster.client;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.chunk.BlockMap;
import io.octavo.cluster.chunk.Chunk;
import io.octavo.cluster.chunk.Chunker;
import io.octavo.cluster.chunk.Pack;
import io.octavo.cluster.chunk.Sector;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.ledger.Sectors;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.span.Slice;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Cuts incoming bytes into chunks, a buffer at a time, and stores those that the bucket lacks while more arrive. What it
 * commits is the sectors that list them.
 */
final class ChunkDraft implements ContentDraft {
    /** A buffer waits for three syncs in turn: its claim, its pack and its placements. */
    private static final int WRITES_IN_FLIGHT_MAX = 3;

    private final DataPath path;
    private final BucketId bucket;
    private final long expectedLength;
    private final BlobDraft sectors;
    private final Queue<CompletableFuture<Void>> inFlight = new ArrayDeque<>();
    private @Nullable BlockMap map;
    private @Nullable Buffer buffer;

    /** The start of a chunk whose end the last buffer did not have. */
    private Bytes carried = Bytes.EMPTY;

    private long length;

    ChunkDraft(DataPath path, ObjectName name, long expectedLength) {
        this.path = path;
        this.expectedLength = expectedLength;
        bucket = name.bucket();
        sectors = new BlobDraft(path, name, -1);
    }

    @Override
    public ObjectName name() {
        return sectors.name();
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void write(Bytes bytes) {
        for (Bytes rest = bytes; !rest.isEmpty(); ) {
            if (buffer != null && buffer.isFull()) {
                writeBuffer(false);
            }
            if (buffer == null) {
                buffer = allocate();
            }
            int copied = buffer.fill(rest);
            rest = rest.sliceFrom(copied);
            length += copied;
        }
    }

    /** Whole chunks of the same bucket are claimed without being read. All else is read and cut anew. */
    @Override
    public void share(Download source, long offset, long count) {
        if (!(source instanceof BlobDownload download)
                || !download.name().bucket().equals(bucket)
                || count <= Chunker.BYTES_MAX) {
            source.read(offset, count, this::write);
            return;
        }
        for (Iterator<Slice> rest = download.slices(offset, count); rest.hasNext(); ) {
            Slice slice = rest.next();
            if (slice instanceof Slice.Stored stored
                    && Sectors.isSector(stored.blob().id())) {
                shareChunks(download, stored);
            } else {
                download.read(List.of(slice).iterator(), this::write);
            }
        }
    }

    @Override
    public <R> R commit(Function<NewContent, Request<R>> request) {
        if (map == null && buffer != null && length <= path.smallObjectBytes()) {
            Bytes small = buffer.contents();
            dropBuffer();
            sectors.write(small);
        }
        writeBuffer(true);
        if (map != null) {
            map.closeSector();
            map.takeClosed().forEach(sectors::addSector);
        }
        awaitWrites(0);
        return sectors.commit(request);
    }

    /** The claims of a draft that was not committed are released when their tablets next ask after its sectors. */
    @Override
    public void close() {
        dropBuffer();
        sectors.close();
    }

    private void shareChunks(BlobDownload source, Slice.Stored slice) {
        List<Chunk> whole = new ArrayList<>();
        int offset = 0;
        for (Sector.Cut cut :
                path.scheduler().await(path.chunkReader().sector(slice.blob())).cutsOf(slice)) {
            if (cut.isWhole()) {
                whole.add(cut.chunk());
            } else {
                addStored(whole);
                whole.clear();
                source.read(List.<Slice>of(slice.narrow(offset, cut.length())).iterator(), this::write);
            }
            offset += cut.length();
        }
        addStored(whole);
    }

    private void addStored(List<Chunk> chunks) {
        if (!chunks.isEmpty()) {
            writeBuffer(true);
            inFlight.add(path.chunkWriter().write(bucket, list(chunks), Map.of()));
            length += chunks.stream().mapToLong(Chunk::length).sum();
        }
    }

    /** A known length is shared out evenly, so that no pack is tiny. */
    private Buffer allocate() {
        long rest = expectedLength - length + carried.length();
        long wanted;
        if (expectedLength <= length) {
            wanted = Math.clamp(length, 2 * Chunker.BYTES_MAX, Pack.CHUNK_BYTES_MAX);
        } else if (rest <= Pack.CHUNK_BYTES_MAX) {
            wanted = rest;
        } else {
            wanted = Math.ceilDiv(rest, Math.ceilDiv(rest, Pack.CHUNK_BYTES_MAX - Chunker.BYTES_MAX))
                    + Chunker.BYTES_MAX;
        }
        BufferBudget.Grant grant = path.budget().tryTake(wanted);
        if (grant == null) {
            awaitWrites(0);
            // A small buffer holds the longest chunk, and so more than is ever carried.
            grant = path.budget().takeUnshrunk(wanted);
        }
        Buffer allocated = new Buffer(grant);
        allocated.fill(carried);
        carried = Bytes.EMPTY;
        return allocated;
    }

    private void writeBuffer(boolean last) {
        if (buffer == null) {
            return;
        }
        Bytes bytes = buffer.contents();
        List<Chunk> chunks = new ArrayList<>();
        Map<Hash, Bytes> atHand = new HashMap<>();
        for (Bytes cut : Chunker.cut(bytes, last)) {
            chunks.add(Chunk.of(cut));
            atHand.put(chunks.getLast().hash(), cut);
        }
        List<Use> uses = list(chunks);
        carried = bytes.sliceFrom(chunks.stream().mapToInt(Chunk::length).sum()).copy();
        BufferBudget.Grant grant = buffer.grant;
        buffer = null;
        inFlight.add(path.chunkWriter().write(bucket, uses, atHand).whenComplete((_, _) -> grant.giveBack()));
    }

    /** Adds chunks to the block map, once there is room for their write. */
    private List<Use> list(List<Chunk> chunks) {
        awaitWrites(WRITES_IN_FLIGHT_MAX - 1);
        if (map == null) {
            map = new BlockMap(bucket, sectors.reservation());
        }
        List<Use> uses = chunks.stream().map(map::add).toList();
        map.takeClosed().forEach(sectors::addSector);
        return uses;
    }

    /** A write that failed stays at the head of the queue, so that the draft can never be committed without it. */
    private void awaitWrites(int mayRemain) {
        while (inFlight.size() > mayRemain) {
            path.scheduler().await(inFlight.element());
            var _ = inFlight.remove();
        }
    }

    private void dropBuffer() {
        if (buffer != null) {
            buffer.grant.giveBack();
            buffer = null;
        }
    }
}
