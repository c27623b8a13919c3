package io.octavo.cluster.dedup;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.chunk.Chunk;
import io.octavo.cluster.chunk.Pack;
import io.octavo.cluster.chunk.Sector;
import io.octavo.cluster.chunk.ThinnedPacks;
import io.octavo.cluster.chunk.ThinnedPacks.Thinned;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.dedup.ChunkWriter.Filling;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the packs that have lost chunks, and moves the rest out of those that are dead enough, several into one. Only
 * rows of the index change. A pack's chunks are spread over the tablets, which all leave it to its owner; otherwise each
 * would ask all the others, and write a copy of its own.
 */
final class Repacking {
    private static final int PACKS_A_STEP = 16;
    private static final int DEAD_SHARE_INVERSE = 2;
    private static final int TIGHT_DEAD_SHARE_INVERSE = 8;

    private final ContentTablet contents;
    private final Tablet tablet;
    private final ChunkWriter chunks;
    private final Duration quiet;
    private @Nullable Thinned last;

    /** A chunk that is still where its pack's table says. */
    private record Survivor(Chunk chunk, Slice.Stored place) {}

    /** A pack that has been looked at, and the chunks that are to leave it. */
    private record Verdict(Thinned pack, List<Survivor> leaving) {}

    /** @param quiet how long a pack must have lost nothing, so that what is about to die is not moved first */
    Repacking(ContentTablet contents, ChunkWriter chunks, Duration quiet) {
        this.contents = contents;
        this.chunks = chunks;
        this.quiet = quiet;
        tablet = contents.tablet();
    }

    /** A pack that fails holds up none of the others. */
    CompletableFuture<Boolean> step() {
        List<Thinned> listed = tablet.read(rows -> ThinnedPacks.list(rows, last, PACKS_A_STEP));
        last = listed.size() < PACKS_A_STEP ? null : listed.getLast();
        Instant now = chunks.scheduler().instant();
        List<CompletableFuture<Verdict>> verdicts = listed.stream()
                .filter(pack -> Duration.between(pack.time(), now).abs().compareTo(quiet) >= 0)
                .map(this::judge)
                .toList();
        CompletableFuture<?> judged = Futures.all(verdicts);
        return judged.handle((_, _) -> batchesOf(verdicts.stream()
                        .filter(verdict -> !verdict.isCompletedExceptionally())
                        .map(CompletableFuture::join)
                        .toList()))
                .thenComposeAsync(batches -> Futures.inTurn(batches, this::carryOut), chunks.scheduler())
                .thenCompose(_ -> judged)
                .thenApply(_ -> last != null);
    }

    private CompletableFuture<Verdict> judge(Thinned thinned) {
        BlobId id = thinned.tag().blob();
        Verdict nothingToMove = new Verdict(thinned, List.of());
        if (!id.tablet().equals(tablet.id())) {
            return chunks.index().thin(thinned.bucket(), id).thenApply(_ -> nothingToMove);
        }
        if (tablet.read(rows -> Tags.count(rows, id)) == 1) {
            return completedFuture(nothingToMove);
        }
        int tail = Math.min(id.size(), Pack.TAIL_BYTES);
        return chunks.blobs()
                .get(tablet.read(rows -> Tags.locate(rows, id)), id.size() - tail, tail)
                .thenComposeAsync(
                        bytes -> survivorsOf(thinned.bucket(), id, Pack.tableOf(Bytes.concat(bytes))),
                        chunks.scheduler())
                .thenApply(survivors -> isDeadEnough(id, survivors) ? new Verdict(thinned, survivors) : nothingToMove)
                .exceptionallyCompose(
                        failure -> Fault.LOST.isOf(failure) ? completedFuture(nothingToMove) : failedFuture(failure));
    }

    private boolean isDeadEnough(BlobId pack, List<Survivor> survivors) {
        int deadBytes = pack.size() - bytesOf(survivors);
        return deadBytes * (contents.isTight() ? TIGHT_DEAD_SHARE_INVERSE : DEAD_SHARE_INVERSE) >= pack.size();
    }

    /** The bucket is not the table's if it is a clone. */
    private CompletableFuture<List<Survivor>> survivorsOf(BucketId bucket, BlobId pack, Sector table) {
        return chunks.index()
                .locate(bucket, table.chunks(), false)
                .thenApply(located -> table.chunks().stream()
                        .flatMap(chunk -> Stream.ofNullable(located.places().get(chunk.hash()))
                                .filter(place -> place.blob().id().equals(pack))
                                .map(place -> new Survivor(chunk, place)))
                        .toList());
    }

    /** Each fits one pack of one bucket. The first moves nothing, and so needs no room. */
    private static List<List<Verdict>> batchesOf(List<Verdict> verdicts) {
        List<List<Verdict>> batches = new ArrayList<>();
        List<Verdict> staying =
                verdicts.stream().filter(verdict -> verdict.leaving.isEmpty()).toList();
        if (!staying.isEmpty()) {
            batches.add(staying);
        }
        List<Verdict> batch = new ArrayList<>();
        for (Verdict verdict :
                verdicts.stream().filter(verdict -> !verdict.leaving.isEmpty()).toList()) {
            if (batch.isEmpty() || !fits(batch, verdict)) {
                batch = new ArrayList<>();
                batches.add(batch);
            }
            batch.add(verdict);
        }
        return batches;
    }

    private static boolean fits(List<Verdict> batch, Verdict more) {
        List<Survivor> all = Stream.concat(batch.stream(), Stream.of(more))
                .flatMap(verdict -> verdict.leaving.stream())
                .toList();
        return batch.getFirst().pack.bucket().equals(more.pack.bucket())
                && all.size() <= Sector.CHUNKS_MAX
                && bytesOf(all) <= Pack.CHUNK_BYTES_MAX;
    }

    private CompletableFuture<Boolean> carryOut(List<Verdict> batch) {
        int bytes = batch.stream().mapToInt(verdict -> bytesOf(verdict.leaving)).sum();
        if (bytes > 0 && !chunks.blobs().fits(chunks.blobs().chooseGroup(), bytes + Pack.TAIL_BYTES)) {
            return failedFuture(new StorageException(Fault.FULL, "the disks have no room for a pack"));
        }
        List<Filling> fillings = new ArrayList<>();
        return Futures.inTurn(
                        batch,
                        verdict -> Futures.all(
                                        verdict.leaving.stream().map(this::read).toList())
                                .thenAccept(read -> read.forEach(filling -> filling.ifPresent(fillings::add))))
                .thenComposeAsync(_ -> chunks.pack(batch.getFirst().pack.bucket(), fillings), chunks.scheduler())
                .thenCompose(_ -> contents.change(change -> {
                    batch.forEach(verdict -> ThinnedPacks.remove(change, verdict.pack));
                    return true;
                }));
    }

    /** A chunk that is beyond repair stays where it is, so that the report of losses finds it. */
    private CompletableFuture<Optional<Filling>> read(Survivor survivor) {
        Slice.Stored place = survivor.place;
        return chunks.blobs()
                .get(place.blob(), place.offset(), place.length())
                .thenApply(bytes -> Optional.of(new Filling(
                        survivor.chunk, Bytes.concat(bytes), place.blob().id())))
                .exceptionallyCompose(failure ->
                        Fault.LOST.isOf(failure) ? completedFuture(Optional.empty()) : failedFuture(failure));
    }

    private static int bytesOf(List<Survivor> survivors) {
        return survivors.stream().mapToInt(survivor -> survivor.chunk.length()).sum();
    }
}
