package io.octavo.cluster.simulation;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes, appends to, copies, deletes and reads objects as the catalog does, some of them slowly, and checks every answer. */
final class Clients {
    static final int KEYS = 8;

    /** One more key, to which every write appends. */
    private static final int LOG = KEYS;

    private static final Duration THINKING_MAX = Duration.ofMillis(300);
    private static final Duration DAWDLING_MAX = Duration.ofSeconds(5);

    /** An object that is held open. */
    private record Download(Server.Running from, Opened opened, Bytes expected) {
        List<Slice> slices() {
            Span.Sequence sequence = opened.sequence();
            List<Slice> slices = new ArrayList<>(opened.slices());
            while (sequence != null && lengthOf(slices) < sequence.length()) {
                slices.addAll(from.contents()
                        .read(read -> read.resolve(opened.hold(), sequence, lengthOf(slices), sequence.length()))
                        .slices());
            }
            return slices;
        }

        private static long lengthOf(List<Slice> slices) {
            return slices.stream().mapToLong(Slice::length).sum();
        }

        void close() {
            Optional.ofNullable(opened.hold()).ifPresent(from.contents()::release);
        }
    }

    private final Machine machine;
    private final Server server;
    private final Map<TabletId, Lineage> models;
    private boolean active;
    private int underWay;

    Clients(Machine machine, Server server, Map<TabletId, Lineage> models) {
        this.machine = machine;
        this.server = server;
        this.models = models;
    }

    void setActive(boolean wanted) {
        if (wanted && !active) {
            machine.execute(this::act);
        }
        active = wanted;
    }

    boolean areIdle() {
        return underWay == 0;
    }

    /** Checks that a generation shows the history that it should, and the objects of that history. */
    static void checkRows(Machine machine, Server.Running tablet, Lineage model) {
        Map<Integer, Long> lengths = new TreeMap<>();
        Lineage.Change head = tablet.contents().read(read -> {
            IntStream.rangeClosed(0, LOG)
                    .forEach(key ->
                            spansOf(read.rows(), key).ifPresent(spans -> lengths.put(key, Span.totalLength(spans))));
            return model.headOf(read.rows());
        });
        model.read(head, tablet.tablet().generation());
        Map<Integer, Long> expected = new TreeMap<>();
        head.objects().forEach((key, content) -> expected.put(key, (long) content.length()));
        if (!lengths.equals(expected)) {
            machine.chronicle.report("after %s the objects are %s, not %s".formatted(head, lengths, expected), null);
        }
    }

    CompletableFuture<?> readAll() {
        return Futures.all(openAll().stream().map(this::finish).toList());
    }

    Set<BlobId> blobsInUse() {
        Set<BlobId> blobs = new HashSet<>();
        for (Download download : openAll()) {
            storedOf(download.slices()).forEach(slice -> blobs.add(slice.blob().id()));
            download.close();
        }
        return blobs;
    }

    boolean hasUnmergedAppends() {
        Bytes tails = RowFormat.key('a').finish();
        return models.keySet().stream()
                .anyMatch(
                        id -> server.running(id).orElseThrow().tablet().read(rows -> RowFormat.count(rows, tails) > 0));
    }

    CompletableFuture<?> putSmall(Server.Running tablet, int key) {
        Bytes content = randomBytes(key == LOG && machine.oneIn(2) ? 8 : 1500);
        return tablet.contents()
                .roomFor(new NewContent.Small(content))
                .thenCompose(_ -> commit(tablet, key, new NewContent.Small(content), content));
    }

    /** Writes blobs, waits, and commits them or, if it is to break or anything fails, gives them up. */
    CompletableFuture<?> upload(Server.Running tablet, int key, int blobs, Duration wait, boolean breaks) {
        return tablet.contents()
                .reserve()
                .thenCompose(reservation -> upload(tablet, reservation, key, blobs, wait, breaks));
    }

    private CompletableFuture<?> upload(
            Server.Running tablet, Reservation reservation, int key, int blobs, Duration wait, boolean breaks) {
        BlobStore store = server.coordinator.blobs();
        List<Slice.Stored> slices = new ArrayList<>();
        List<Bytes> contents = new ArrayList<>();
        List<CompletableFuture<Void>> writes = new ArrayList<>();
        for (int cookie = 0; cookie < blobs; cookie++) {
            Bytes bytes = randomBytes(machine.oneIn(4) ? 20_000 : 2000);
            BlobId id = reservation.blob(cookie, bytes.length());
            slices.add(new Slice.Stored(new BlobRef(id, store.chooseGroup()), 0, bytes.length()));
            contents.add(bytes);
            writes.add(store.put(slices.getLast().blob(), bytes));
        }
        List<BlobRef> written = slices.stream().map(Slice.Stored::blob).toList();
        return Futures.all(writes)
                .thenCompose(_ -> machine.sleep(wait))
                .thenCompose(_ -> breaks
                        ? failedFuture(new StorageException(Fault.UNAVAILABLE, "the client has hung up"))
                        : commit(
                                latest(tablet),
                                key,
                                new NewContent.InBlobs(reservation, slices),
                                Bytes.concat(contents)))
                .exceptionallyCompose(failure -> latest(tablet)
                        .contents()
                        .abandon(reservation.position(), written)
                        .thenCompose(_ -> failedFuture(failure)));
    }

    /** An upload goes on with whichever generation runs. */
    private Server.Running latest(Server.Running tablet) {
        return server.running(tablet.tablet().id()).orElse(tablet);
    }

    private void act() {
        if (!active) {
            return;
        }
        machine.schedule(machine.oneIn(3) ? machine.upTo(Duration.ofMillis(4)) : machine.upTo(THINKING_MAX), this::act);
        server.background.noteClient();
        server.running(machine.pick(List.copyOf(models.keySet()))).ifPresent(tablet -> {
            underWay++;
            Futures.onOutcome(Futures.attempt(() -> request(tablet).thenAccept(_ -> {})), _ -> underWay--, failure -> {
                underWay--;
                judge(tablet, failure);
            });
        });
    }

    private CompletableFuture<?> request(Server.Running tablet) {
        int key = machine.oneIn(4) ? LOG : machine.random.nextInt(KEYS);
        Duration wait = machine.oneIn(2) ? machine.upTo(DAWDLING_MAX) : Duration.ZERO;
        return switch (machine.random.nextInt(10)) {
            case 0, 1, 2 -> putSmall(tablet, key);
            case 3, 4 -> upload(tablet, key, machine.oneIn(5) ? 5 : 1, wait, machine.oneIn(6));
            case 5 -> key == LOG && machine.oneIn(2) ? putSmall(tablet, key) : commit(tablet, key, null, null);
            case 6 -> open(tablet, key).map(source -> copy(source, wait)).orElseGet(Futures::done);
            default ->
                open(tablet, key)
                        .map(download -> machine.sleep(wait).thenCompose(_ -> finish(download)))
                        .orElseGet(Futures::done);
        };
    }

    /** A request may fail while disks or tablets do. But nothing is ever lost to a generation that still holds it. */
    private void judge(Server.Running tablet, Throwable failure) {
        if (!(failure instanceof StorageException)) {
            machine.chronicle.report("a request has met a bug", failure);
        } else if (Fault.LOST.isOf(failure) && stillServes(tablet)) {
            machine.chronicle.report("live data is lost: " + failure.getMessage(), failure);
        }
    }

    private static boolean stillServes(Server.Running tablet) {
        try {
            return tablet.contents().read(_ -> true);
        } catch (StorageException _) {
            return false;
        }
    }

    private CompletableFuture<Void> copy(Download source, Duration wait) {
        List<Slice> slices = source.slices();
        List<Slice.Stored> shared = storedOf(slices).stream()
                .filter(slice -> slice.length() == slice.blob().id().size())
                .toList();
        if (shared.size() < slices.size()) {
            return finish(source);
        }
        return machine.sleep(wait)
                .thenCompose(_ -> source.from.contents().reserve())
                .thenCompose(reservation -> commit(
                        source.from,
                        machine.random.nextInt(KEYS),
                        new NewContent.InBlobs(reservation, shared),
                        source.expected))
                .whenComplete((_, _) -> source.close());
    }

    private CompletableFuture<Void> commit(
            Server.Running tablet, int key, @Nullable NewContent content, @Nullable Bytes bytes) {
        Lineage model = models.get(tablet.tablet().id());
        return tablet.contents()
                .change(change -> {
                    List<Span> old = spansOf(change.rows(), key).orElse(List.of());
                    boolean appends = key == LOG && content != null && !old.isEmpty();
                    if (!appends) {
                        change.discard(old);
                    }
                    if (content == null) {
                        change.rows().remove(rowOf(key));
                    } else {
                        List<Span> spans = appends ? change.append(old, change.adopt(content)) : change.adopt(content);
                        change.rows().put(rowOf(key), RowFormat.value(out -> out.list(spans, Span::encode)));
                    }
                    Bytes all = appends
                            ? Bytes.concat(List.of(
                                    model.headOf(change.rows()).objects().get(key), bytes))
                            : bytes;
                    return model.append(change.rows(), tablet.tablet().generation(), key, all);
                })
                .thenAccept(model::acknowledged);
    }

    private List<Download> openAll() {
        return models.keySet().stream()
                .map(id -> server.running(id).orElseThrow())
                .flatMap(tablet -> IntStream.rangeClosed(0, LOG).boxed().flatMap(key -> open(tablet, key).stream()))
                .toList();
    }

    private Optional<Download> open(Server.Running tablet, int key) {
        Lineage model = models.get(tablet.tablet().id());
        checkRows(machine, tablet, model);
        return tablet.contents()
                .read(read -> spansOf(read.rows(), key)
                        .map(spans -> new Download(
                                tablet,
                                read.open(spans),
                                model.headOf(read.rows()).objects().get(key))));
    }

    private CompletableFuture<Void> finish(Download download) {
        return Futures.attempt(() ->
                        Futures.all(download.slices().stream().map(this::read).toList()))
                .thenAccept(slices -> {
                    if (!Bytes.concat(slices).equals(download.expected)) {
                        machine.chronicle.report("a download has got wrong bytes", null);
                    }
                })
                .whenComplete((_, _) -> download.close());
    }

    private CompletableFuture<Bytes> read(Slice slice) {
        boolean wasOverwhelmed = machine.now() < machine.overwhelmedUntil;
        long overwhelmedUntil = machine.overwhelmedUntil;
        return switch (slice) {
            case Slice.InMemory(Bytes bytes) -> completedFuture(bytes);
            case Slice.Stored(BlobRef blob, int offset, int length) ->
                server.coordinator
                        .blobs()
                        .get(blob, offset, length)
                        .thenApply(Bytes::concat)
                        .exceptionallyCompose(failure -> failedFuture(
                                wasOverwhelmed || machine.overwhelmedUntil != overwhelmedUntil
                                        ? new StorageException(Fault.UNAVAILABLE, "too many drives are gone", failure)
                                        : failure));
        };
    }

    private Bytes randomBytes(int lengthMax) {
        byte[] bytes = new byte[machine.random.nextInt(1, lengthMax)];
        new SplittableRandom(machine.random.nextLong()).nextBytes(bytes);
        return Bytes.wrap(bytes);
    }

    static List<Slice.Stored> storedOf(List<Slice> slices) {
        return slices.stream()
                .filter(Slice.Stored.class::isInstance)
                .map(Slice.Stored.class::cast)
                .toList();
    }

    private static Optional<List<Span>> spansOf(Rows rows, int key) {
        return RowFormat.find(rows, rowOf(key), in -> in.list(Span::decode));
    }

    private static Bytes rowOf(int key) {
        return RowFormat.key('O').u8(key).finish();
    }
}
