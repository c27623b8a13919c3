package io.octavo.cluster.dedup;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.chunk.Chunk;
import io.octavo.cluster.chunk.ChunkRows;
import io.octavo.cluster.chunk.IndexPoints;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.dedup.ChunkRequests.Fate;
import io.octavo.cluster.dedup.ChunkRequests.Found;
import io.octavo.cluster.dedup.ChunkRequests.Placement;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The chunk indexes of all buckets, however they are spread over tablets. For any thread. */
public final class ChunkIndex {
    private static final Logger LOG = LoggerFactory.getLogger(ChunkIndex.class);

    private final TabletLink tablets;
    private final Scheduler scheduler;

    /** Where tablets have been seen to start or end, so that all can be asked at once. Tablets never merge. */
    private final NavigableSet<Bytes> borders = new ConcurrentSkipListSet<>(List.of(Bytes.EMPTY));

    /** Where the stored ones among some chunks lie, and the holds that the caller must release. */
    record Located(Map<Hash, Slice.Stored> places, List<Serial> holds) {
        /** For a chunk of a sector that the caller holds. */
        Slice.Stored placeOf(Hash chunk) {
            return Optional.ofNullable(places.get(chunk)).orElseThrow(() -> gone(chunk));
        }

        static Located of(List<Found> answers) {
            Map<Hash, Slice.Stored> places = new LinkedHashMap<>();
            answers.forEach(found -> places.putAll(found.places()));
            return new Located(
                    places,
                    answers.stream()
                            .flatMap(found -> Stream.ofNullable(found.hold()))
                            .toList());
        }
    }

    public ChunkIndex(TabletLink tablets, Scheduler scheduler) {
        this.tablets = tablets;
        this.scheduler = scheduler;
    }

    static StorageException gone(Hash chunk) {
        return new StorageException(
                Fault.UNAVAILABLE,
                "chunk " + chunk + " has been freed: its object has gone since the hold on it lapsed");
    }

    CompletableFuture<Located> claim(BucketId bucket, List<Use> uses) {
        return scatter(
                        bucket,
                        uses,
                        Use::hash,
                        some -> tablets.send(new ChunkRequests.Claim(bucket, some)),
                        Found::range)
                .thenApply(Located::of);
    }

    CompletableFuture<Located> locate(BucketId bucket, List<Chunk> chunks, boolean hold) {
        List<Hash> hashes = chunks.stream().map(Chunk::hash).distinct().toList();
        return scatter(
                        bucket,
                        hashes,
                        hash -> hash,
                        some -> tablets.send(new ChunkRequests.Locate(bucket, some, hold)),
                        Found::range)
                .thenApply(Located::of);
    }

    CompletableFuture<List<KeyRange>> place(BucketId bucket, List<Placement> placements) {
        return scatter(bucket, placements, Placement::hash, some -> placeInOne(bucket, some), range -> range);
    }

    CompletableFuture<?> release(BucketId bucket, List<Use> uses) {
        return scatter(
                bucket, uses, Use::hash, some -> tablets.send(new ChunkRequests.Release(bucket, some)), range -> range);
    }

    /** Releases the uses of sectors whose chunks are not known, by reading every index. */
    CompletableFuture<Void> purge(List<BlobId> sectors) {
        AtomicReference<Bytes> from = new AtomicReference<>(ChunkRows.usesFrom(IndexPoints.FIRST));
        return Futures.repeat(() -> tablets.send(new ChunkRequests.Purge(requireNonNull(from.get()), sectors))
                .thenApplyAsync(
                        next -> {
                            from.set(next);
                            return !next.equals(ChunkRows.usesFrom(KeyRange.ALL.end()));
                        },
                        scheduler));
    }

    /** The same blobs by what their owners say of them. Every fate has a set. */
    CompletableFuture<Map<Fate, Set<BlobId>>> judge(Stream<BlobId> blobs) {
        Map<Fate, Set<BlobId>> byFate = new EnumMap<>(Fate.class);
        Stream.of(Fate.values()).forEach(fate -> byFate.put(fate, ConcurrentHashMap.newKeySet()));
        return Futures.all(blobs
                        .distinct()
                        .collect(Collectors.groupingBy(BlobId::tablet, TreeMap::new, Collectors.toList()))
                        .entrySet()
                        .stream()
                        .map(owned -> tablets.send(new ChunkRequests.Judge(owned.getKey(), owned.getValue()))
                                .thenAccept(fates -> {
                                    Iterator<BlobId> asked = owned.getValue().iterator();
                                    fates.forEach(fate ->
                                            requireNonNull(byFate.get(fate)).add(asked.next()));
                                }))
                        .toList())
                .thenApply(_ -> byFate);
    }

    CompletableFuture<?> thin(BucketId bucket, BlobId pack) {
        return tablets.send(new ChunkRequests.Thin(bucket, pack));
    }

    /** Opens a reservation in the tablet of a chunk. */
    CompletableFuture<Reservation> reserve(BucketId bucket, Hash hash) {
        return tablets.send(new ContentRequests.Reserve(IndexPoints.nameOf(bucket, hash)));
    }

    /** Nothing waits for this: a reservation lapses by itself, and a sweep finds its blobs. */
    void abandon(Reservation reservation, List<BlobRef> written) {
        tell(new ContentRequests.Abandon(reservation, written));
    }

    void letGo(List<Serial> holds) {
        holds.forEach(hold -> tell(new ContentRequests.Release(hold)));
    }

    private void tell(Request<Request.Done> request) {
        Futures.onOutcome(
                tablets.send(request), _ -> {}, failure -> LOG.debug("{} was not told", request.target(), failure));
    }

    private CompletableFuture<KeyRange> placeInOne(BucketId bucket, List<Placement> placements) {
        return reserve(bucket, placements.getFirst().hash())
                .thenComposeAsync(
                        reservation -> tablets.send(new ChunkRequests.Place(bucket, reservation, placements))
                                .whenComplete((_, failure) -> {
                                    if (failure != null) {
                                        abandon(reservation, List.of());
                                    }
                                }),
                        scheduler);
    }

    /** A tablet takes at least the first item that it is sent, so this ends. It fails only once all tablets have answered. */
    private <T, A> CompletableFuture<List<A>> scatter(
            BucketId bucket,
            List<T> items,
            Function<T, Hash> hash,
            Function<List<T>, CompletableFuture<A>> ask,
            Function<A, KeyRange> rangeOf) {
        Function<T, Bytes> point = item -> IndexPoints.of(bucket, hash.apply(item));
        List<CompletableFuture<List<A>>> asked = new ArrayList<>();
        for (List<T> some : items.stream()
                .collect(Collectors.groupingBy(
                        item -> requireNonNull(borders.floor(point.apply(item))), TreeMap::new, Collectors.toList()))
                .values()) {
            asked.add(ask.apply(some)
                    .thenComposeAsync(
                            answer -> {
                                KeyRange range = rangeOf.apply(answer);
                                List<T> elsewhere = some.stream()
                                        .filter(item -> !range.contains(point.apply(item)))
                                        .toList();
                                if (!elsewhere.isEmpty()) {
                                    borders.addAll(List.of(
                                            range.start().copy(), range.end().copy()));
                                }
                                return scatter(bucket, elsewhere, hash, ask, rangeOf)
                                        .thenApply(others -> Stream.concat(Stream.of(answer), others.stream())
                                                .toList());
                            },
                            scheduler));
        }
        return Futures.all(asked)
                .thenApply(answers -> answers.stream().flatMap(List::stream).toList());
    }
}
