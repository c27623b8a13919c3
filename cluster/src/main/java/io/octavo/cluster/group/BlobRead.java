package io.octavo.cluster.group;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.erasure.Stripe;
import io.octavo.cluster.group.ReadRange.Columns;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.PartAnswer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Reads a range of a blob. It first asks only the homes of the data parts that hold the range. If one of them fails or
 * lags, it gathers the same columns of enough other parts to decode: from their homes, and failing that from handoffs.
 * Where it has a choice, as among the copies of a mirror, the nearest goes first. A slow node is asked last.
 */
final class BlobRead extends Operation<List<Bytes>> {
    private static final int SALVAGE_BYTES = 4096;

    private final Codec codec;
    private final Runnable onDamage;
    private final Species species;
    private final BlobId blob;
    private final ReadRange range;
    private final Subgroup subgroup;
    private final int[] partsByDistance;

    /** The answer, a slice for each data part of the range, as far as it has come. */
    private final Bytes[] slices;

    private final Map<Integer, Bytes> decodable = new HashMap<>();
    private final List<Request> pending = new ArrayList<>(4);
    private int slicesMissing;

    private Cells askedForDecoding = Cells.NONE;
    private Cells absent = Cells.NONE;
    private Cells unreachable = Cells.NONE;
    private boolean troubled;
    private boolean overloaded;
    private boolean damageSeen;

    private record Request(int position, int part, Columns columns, int sentAtTick) {}

    private BlobRead(Group group, Codec codec, BlobId blob, ReadRange range, Runnable onDamage) {
        super(group);
        this.onDamage = onDamage;
        this.codec = codec;
        this.species = group.species();
        this.blob = blob;
        this.range = range;
        this.subgroup = group.view().subgroupOf(blob);
        this.partsByDistance = partsByDistance(species, subgroup, reach);
        this.slicesMissing = range.lastPart() - range.firstPart() + 1;
        this.slices = new Bytes[slicesMissing];
    }

    /** Reads for a client, and has any damage that it meets repaired. */
    static CompletableFuture<List<Bytes>> range(Group group, Codec codec, BlobId blob, int offset, int length) {
        return read(group, codec, blob, offset, length, () -> group.backlog().addDamaged(blob));
    }

    /** Reads a whole blob for its repair. When too many parts are damaged, they may still be so in different places. */
    static CompletableFuture<List<Bytes>> salvaging(Group group, Codec codec, BlobId blob) {
        return read(group, codec, blob, 0, blob.size(), () -> {}).exceptionallyCompose(failure -> {
            if (!group.view().mayLackParts(failure) || blob.crcMode() == CrcMode.WHOLE_PART) {
                return CompletableFuture.failedFuture(failure);
            }
            List<Bytes> slices = new ArrayList<>();
            List<Integer> offsets = IntStream.iterate(0, at -> at < blob.size(), at -> at + SALVAGE_BYTES)
                    .boxed()
                    .toList();
            return Futures.inTurn(
                            offsets,
                            at -> read(group, codec, blob, at, Math.min(SALVAGE_BYTES, blob.size() - at), () -> {})
                                    .thenAccept(slices::addAll))
                    .thenApply(_ -> slices);
        });
    }

    private static CompletableFuture<List<Bytes>> read(
            Group group, Codec codec, BlobId blob, int offset, int length, Runnable onDamage) {
        if (length == 0) {
            return completedFuture(List.of());
        }
        Stripe stripe = new Stripe(group.species(), blob.size());
        List<ReadRange> pieces = new ReadRange(stripe, offset, length, blob.crcMode() == CrcMode.WHOLE_PART).pieces();
        CompletableFuture<List<Bytes>> head = new BlobRead(group, codec, blob, pieces.getFirst(), onDamage).run();
        return pieces.size() == 1
                ? head
                : head.thenCombine(
                        new BlobRead(group, codec, blob, pieces.getLast(), onDamage).run(),
                        (first, second) -> List.of(first.getFirst(), second.getFirst()));
    }

    private static int[] partsByDistance(Species species, Subgroup subgroup, GroupDirectory.Reach reach) {
        int[] parts = new int[species.parts()];
        for (int distance = 0, next = 0; next < parts.length; distance++) {
            for (int part = 0; part < parts.length; part++) {
                if (reach.distance(subgroup.member(part)) == distance) {
                    parts[next++] = part;
                }
            }
        }
        return parts;
    }

    @Override
    String task() {
        return "read " + blob;
    }

    @Override
    void begin() {
        for (int wanted = range.firstPart(); wanted <= range.lastPart(); wanted++) {
            int part = isMirror() ? partsByDistance[0] : wanted;
            int member = subgroup.member(part);
            boolean suspect = isSuspect(part);
            troubled |= suspect;
            if (!suspect
                    || (!reach.isSlow(member)
                            && group.reads()
                                    .admitsTrial(member, 0, group.scheduler().nanoTime()))) {
                send(part, part, range.direct(wanted));
            }
        }
    }

    @Override
    void advance() {
        troubled |= ticks() > 0 && pending.stream().anyMatch(this::isLate);
        if (slicesMissing > 0 && troubled) {
            gatherForDecoding();
        }
        if (damageSeen && (slicesMissing == 0 || pending.isEmpty())) {
            onDamage.run();
        }
        if (slicesMissing == 0) {
            finishRead();
        } else if (pending.isEmpty()) {
            giveUp();
        }
    }

    @Override
    void release() {
        Arrays.fill(slices, Bytes.EMPTY);
        decodable.clear();
    }

    private void gatherForDecoding() {
        for (int part = 0; part < species.dataParts(); part++) {
            if (range.forDecoding(part).count() == 0) {
                decodable.put(part, Bytes.EMPTY);
            }
        }
        if (decodable.size() >= species.dataParts()) {
            decode();
            return;
        }
        for (int part : partsByDistance) {
            if (!isSuspect(part) && expectsTooFew()) {
                askForDecoding(part, part);
            }
        }
        if (expectsTooFew()) {
            int expected = expectedParts();
            Cells.allowed(species).forEach((position, part) -> {
                if ((expected & (1 << part)) == 0) {
                    askForDecoding(position, part);
                }
            });
        }
    }

    private boolean expectsTooFew() {
        return Integer.bitCount(expectedParts()) < species.dataParts();
    }

    /** The parts that are here for decoding, or should soon come from their homes; one bit each. */
    private int expectedParts() {
        int parts = 0;
        for (int part : decodable.keySet()) {
            parts |= 1 << part;
        }
        for (Request request : pending) {
            boolean likely = request.position == request.part && !isSuspect(request.position) && !isLate(request);
            parts |= likely && servesDecoding(request) ? 1 << request.part : 0;
        }
        return parts;
    }

    private void askForDecoding(int position, int part) {
        if (!decodable.containsKey(part)
                && !askedForDecoding.plus(absent).plus(unreachable).has(position, part)) {
            send(position, part, range.forDecoding(part));
        }
    }

    private void send(int position, int part, Columns columns) {
        Request request = new Request(position, part, columns, ticks());
        pending.add(request);
        if (servesDecoding(request)) {
            askedForDecoding = askedForDecoding.with(position, part);
        }
        await(
                group.ask(
                        subgroup.member(position),
                        disk -> PartFormat.read(disk, PartFormat.id(blob, part), columns.from(), columns.count())),
                answer -> onAnswer(request, answer),
                fault -> onFault(request, fault));
    }

    private void onAnswer(Request request, PartAnswer answer) {
        settle(request);
        if (isSuspect(request.position) && !isLate(request) && isTimely()) {
            group.reads().clear(subgroup.member(request.position));
        }
        if (answer instanceof PartAnswer.Present(Bytes data)) {
            fill(isMirror() ? 0 : request.part, request.columns, data);
            if (servesDecoding(request) && slicesMissing > 0) {
                decodable.put(request.part, data);
            }
        } else {
            troubled = true;
            damageSeen |= answer instanceof PartAnswer.Unknown && request.position == request.part;
            absent = absent.with(request.position, request.part);
        }
    }

    private void onFault(Request request, Fault fault) {
        settle(request);
        troubled = true;
        unreachable = unreachable.with(request.position, request.part);
        if (fault == Fault.OVERLOADED) {
            overloaded = true;
        } else {
            group.reads().suspect(subgroup.member(request.position));
        }
    }

    private void settle(Request request) {
        pending.remove(request);
        group.reads().answered(subgroup.member(request.position));
    }

    private void fill(int part, Columns held, Bytes data) {
        int index = part - range.firstPart();
        if (index >= 0 && index < slices.length && slices[index] == null) {
            slices[index] = range.cut(part, held, data);
            slicesMissing--;
        }
    }

    private void decode() {
        Columns columns = range.decoded();
        List<Bytes> data = codec.rebuild(species, decodable, columns.count());
        for (int part = range.firstPart(); part <= range.lastPart(); part++) {
            fill(part, columns, data.get(part));
        }
    }

    private void finishRead() {
        // Only a disk that others have overtaken is slow. If all are busy, the first to be asked answers first.
        for (Request request : pending) {
            if (isLate(request)) {
                group.reads().suspect(subgroup.member(request.position));
            }
        }
        group.reads().took(elapsedNanos());

        succeed(List.of(slices));
    }

    private void giveUp() {
        Cells possible = unreachable;
        for (int part : decodable.keySet()) {
            possible = possible.with(part, part);
        }
        String found = "%d of the %d parts that it needs are readable".formatted(decodable.size(), species.dataParts());
        if (Quorum.spread(species, possible) < species.dataParts()) {
            fail(Fault.LOST, found + ", and the rest are missing or damaged");
        } else {
            fail(overloaded ? Fault.OVERLOADED : Fault.UNAVAILABLE, found + " until more disks answer");
        }
    }

    private boolean servesDecoding(Request request) {
        return request.columns.equals(range.forDecoding(request.part));
    }

    private boolean isSuspect(int position) {
        int member = subgroup.member(position);
        return reach.isSlow(member) || group.reads().isSuspect(member);
    }

    private boolean isMirror() {
        return species.dataParts() == 1;
    }

    private boolean isLate(Request request) {
        long usualTicks = group.reads().typicalNanos() / TICK.toNanos();
        return ticks() - request.sentAtTick >= PATIENCE_TICKS_MIN + 4 * usualTicks;
    }
}
