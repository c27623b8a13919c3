package io.octavo.cluster.multinode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.simulation.Machine;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The clients. They use all nodes at once, paused ones too, and read through another node what they have just written. */
final class Traffic {
    private static final Duration INTERVAL_MAX = Duration.ofMillis(300);
    private static final int OPEN_A_NODE_MAX = 6;
    private static final String KEY_ID = "AKIA";

    private final Cluster cluster;
    private final Machine world;
    private final List<Shelf> shelves = new ArrayList<>();

    // Nodes cache these two, so a change need only hold everywhere once it is acknowledged.
    private final Register secret;
    private final Register policy;

    private final IdentityHashMap<Member.Running, Integer> open = new IdentityHashMap<>();
    private int settings;
    private boolean active;

    Traffic(Cluster cluster) {
        this.cluster = cluster;
        world = cluster.world;
        secret = new Register("the access key", world);
        policy = new Register("the bucket's policy", world);
        cluster.on(world.pick(cluster.members), node -> {
            shelves.add(new Shelf(world, node.catalog(), false));
            shelves.add(new Shelf(world, node.catalog(), true));
        });
        keepGoing();
    }

    void setActive(boolean wanted) {
        active = wanted;
    }

    Shelf versioned() {
        return shelves.getLast();
    }

    List<String> unfinished() {
        return cluster.members.stream()
                .filter(member -> member.running()
                        .filter(node -> open.getOrDefault(node, 0) > 0)
                        .isPresent())
                .map(member -> "a request to " + member + " has not ended")
                .toList();
    }

    /** One request of each kind, each of which throws if it fails. */
    List<Consumer<Visit>> samples() {
        Shelf shelf = world.pick(shelves);
        String key = world.pick(shelf.keys());
        return List.of(
                visit -> shelf.put(visit, key, false),
                visit -> shelf.get(visit, key),
                shelf::list,
                this::changeSecret,
                this::readSecret);
    }

    /** Begins a request. It fails at once if the node is down or busy, and never ends if the node dies. */
    CompletableFuture<Void> send(Member member, Consumer<Visit> request) {
        Member.Running node = member.running().orElse(null);
        if (node == null || open.getOrDefault(node, 0) >= OPEN_A_NODE_MAX) {
            return CompletableFuture.failedFuture(new IllegalStateException(member + " takes no request"));
        }
        CompletableFuture<Void> done = new CompletableFuture<>();
        open.merge(node, 1, Integer::sum);
        member.host.spawn(() -> {
            try {
                request.accept(new Visit(member.address, node.catalog()));
                done.complete(null);
            } catch (StorageException failure) {
                world.chronicle.note(member + " fails a request: " + failure.getMessage());
                done.completeExceptionally(failure);
            }
            open.merge(node, -1, Integer::sum);
        });
        return done;
    }

    /** The same, where only the registers care for the outcome. */
    void post(Member member, Consumer<Visit> request) {
        var _ = send(member, request);
    }

    void check(Visit visit) {
        shelves.forEach(shelf -> shelf.check(visit));
        readSecret(visit);
        readPolicy(visit);
    }

    Set<BlobId> blobsInUse(Member.Running node) {
        return shelves.stream()
                .flatMap(shelf -> shelf.blobsInUse(node).stream())
                .collect(Collectors.toSet());
    }

    private void keepGoing() {
        world.schedule(world.upTo(INTERVAL_MAX), this::keepGoing);
        if (!active) {
            return;
        }
        Shelf shelf = world.pick(shelves);
        String key = world.pick(shelf.keys());
        Consumer<Visit> get = visit -> shelf.get(visit, key);
        switch (world.random.nextInt(14)) {
            case 0, 1, 2 -> write(visit -> shelf.put(visit, key, false), get);
            case 3, 4 -> write(visit -> shelf.put(visit, key, true), get);
            case 5 -> IntStream.range(0, 3).forEach(_ -> write(visit -> shelf.put(visit, key, true), get));
            case 6 -> write(visit -> shelf.delete(visit, key), get);
            case 7 -> write(visit -> shelf.copy(visit, world.pick(shelf.keys()), key), get);
            case 8 -> send(shelf::list);
            case 9 -> write(this::changeSecret, this::readSecret);
            case 10 -> write(this::changePolicy, this::readPolicy);
            case 11 -> send(world.oneIn(2) ? this::readSecret : this::readPolicy);
            default -> send(get);
        }
    }

    private void write(Consumer<Visit> change, Consumer<Visit> read) {
        send(visit -> {
            try {
                change.accept(visit);
            } catch (StorageException failure) {
                cluster.sights.add(Sight.WRITE_IN_DOUBT);
                throw failure;
            }
            world.schedule(Duration.ofNanos(1), () -> IntStream.range(0, 2).forEach(_ -> send(read)));
        });
    }

    private void send(Consumer<Visit> request) {
        post(world.pick(cluster.members), request);
    }

    private void changeSecret(Visit visit) {
        String value = world.oneIn(4) ? Register.ABSENT : "secret" + ++settings;
        Register.Op op = secret.beginWrite(visit.node(), null, value);
        if (value.equals(Register.ABSENT)) {
            visit.catalog().accessKeys().remove(KEY_ID);
        } else {
            visit.catalog().accessKeys().put(new AccessKey(KEY_ID, value, UserId.ROOT));
        }
        secret.end(op, Register.Outcome.MADE);
    }

    private void readSecret(Visit visit) {
        long start = world.now();
        secret.read(
                visit.node(),
                start,
                visit.catalog().accessKeys().find(KEY_ID).map(AccessKey::secret).orElse(Register.ABSENT));
    }

    void changePolicy(Visit visit) {
        String value = "policy" + ++settings;
        Register.Op op = policy.beginWrite(visit.node(), null, value);
        visit.catalog().buckets().configure(shelves.getFirst().bucket, BucketSetting.POLICY, Bytes.utf8(value));
        policy.end(op, Register.Outcome.MADE);
    }

    void readPolicy(Visit visit) {
        long start = world.now();
        Bytes document = visit.catalog()
                .buckets()
                .find(shelves.getFirst().bucket.name())
                .orElseThrow()
                .settings()
                .get(BucketSetting.POLICY);
        policy.read(visit.node(), start, document == null ? Register.ABSENT : new String(document.toArray(), UTF_8));
    }
}
