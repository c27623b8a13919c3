package io.octavo.cluster.coordinator;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Call.Lane;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How a node without a store finds its cluster. It joins as soon as any of its peers is a member. The first of the
 * founders makes a store only when all the others say that they have none, so one that has been wiped cannot make a
 * second.
 */
final class Enrolment {
    private static final Logger LOG = LoggerFactory.getLogger(Enrolment.class);
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration HELLO_DEADLINE = Duration.ofSeconds(3);
    private static final Duration JOIN_DEADLINE = Duration.ofSeconds(15);

    /** The node's place in a cluster, and the map in which it has that. */
    record Admission(NodeId node, MapCopy map) {}

    /** What a node says of itself: the store that it is a member of, or else whom it is waiting for. */
    record Greeting(Optional<UUID> store, Bytes keyCheck, List<String> peers) {}

    record Applicant(String address, String zone) {}

    static final Call<Nothing, Greeting> HELLO = new Call<>(
            32,
            "hello",
            Lane.CONTROL,
            Format.NOTHING,
            new Format<>(
                    (greeting, out) -> {
                        Format.ID.optional().write(greeting.store, out);
                        Format.TEXT.list().write(greeting.peers, out.bytes(greeting.keyCheck));
                    },
                    in -> new Greeting(Format.ID.optional().read(in), in.bytes(), in.list(Decoder::string))));

    static final Call<Applicant, Admission> JOIN = new Call<>(
            33,
            "join",
            Lane.CONTROL,
            new Format<>(
                    (applicant, out) -> out.string(applicant.address).string(applicant.zone),
                    in -> new Applicant(in.string(), in.string())),
            new Format<>(
                    (admission, out) -> {
                        admission.node.encode(out);
                        out.bytes(admission.map.encode());
                    },
                    in -> new Admission(NodeId.decode(in), MapCopy.decode(in.bytes()))));

    /** The question is the address of a member. */
    static final Call<String, Nothing> INVITE = new Call<>(34, "invite", Lane.CONTROL, Format.TEXT, Format.NOTHING);

    private final ClusterServices cluster;
    private final Network network;
    private final StoreOptions options;
    private final Scheduler scheduler;
    private final CompletableFuture<Optional<Admission>> outcome = new CompletableFuture<>();
    private final Set<String> told = ConcurrentHashMap.newKeySet();
    private volatile List<String> contacts;

    Enrolment(ClusterServices cluster, StoreOptions options, Scheduler scheduler) {
        this.cluster = cluster;
        this.options = options;
        this.scheduler = scheduler;
        network = cluster.network();
        contacts = cluster.peers().stream()
                .filter(peer -> !peer.equals(network.address()))
                .toList();
    }

    /** Has a member admit the nodes that ask. One that comes with the address of a node of the map is that node, wiped. */
    static void admitOthers(Network network, Council council) {
        ClusterMap known = council.current();
        Greeting member = new Greeting(Optional.of(known.store()), known.keyCheck(), List.of());
        network.serve(HELLO, _ -> completedFuture(member));
        network.serve(
                JOIN,
                applicant -> requireWaiting(network, applicant.address)
                        .thenCompose(_ ->
                                council.change(map -> at(map, applicant.address).isPresent()
                                        ? map
                                        : map.withNewNode(applicant.zone, applicant.address)))
                        .thenApply(map -> new Admission(
                                at(map, applicant.address).orElseThrow().id(),
                                new MapCopy(council.reign(), council.reign(), map))));
    }

    /** Tells a node that is waiting to join this one's cluster. */
    static CompletableFuture<?> invite(Network network, String address) {
        return requireWaiting(network, address)
                .thenCompose(_ -> network.call(address, INVITE, network.address(), HELLO_DEADLINE));
    }

    /** Empty if the node at an address has no store yet. */
    static CompletableFuture<Optional<UUID>> storeAt(Network network, String address) {
        return network.call(address, HELLO, Nothing.NOTHING, HELLO_DEADLINE).thenApply(Greeting::store);
    }

    static Optional<NodeEntry> at(ClusterMap map, String address) {
        return map.presentNodes().stream()
                .filter(node -> node.address().equals(address))
                .findFirst();
    }

    /** Waits for as long as it takes. Empty if this node is to make the store. */
    CompletableFuture<Optional<Admission>> await() {
        network.serve(HELLO, _ -> completedFuture(new Greeting(Optional.empty(), Bytes.EMPTY, cluster.peers())));
        network.serve(INVITE, member -> {
            contacts = List.of(member);
            return completedFuture(Nothing.NOTHING);
        });
        if (cluster.peers().isEmpty()) {
            tell("run 'octavo node add " + network.address() + "' on a member, or give --peers");
        }
        Futures.onOutcome(
                Futures.repeat(() -> askAround()
                        .thenCompose(_ -> outcome.isDone()
                                ? completedFuture(false)
                                : scheduler.sleep(PAUSE).thenApply(_ -> true))),
                _ -> {},
                outcome::completeExceptionally);
        return outcome;
    }

    private static CompletableFuture<Void> requireWaiting(Network network, String address) {
        return storeAt(network, address).thenAccept(store -> {
            if (store.isPresent()) {
                throw new StorageException(Fault.UNAVAILABLE, "the node at " + address + " belongs to a store already");
            }
        });
    }

    private CompletableFuture<?> askAround() {
        List<String> asked = contacts;
        return Futures.all(asked.stream()
                        .map(peer -> orTell(peer, network.call(peer, HELLO, Nothing.NOTHING, HELLO_DEADLINE)))
                        .toList())
                .thenCompose(greetings -> {
                    boolean founds = cluster.peers().indexOf(network.address()) == 0;
                    List<String> members = new ArrayList<>();
                    for (int index = 0; index < asked.size(); index++) {
                        Greeting greeting = greetings.get(index).orElse(null);
                        if (greeting != null && greeting.store.isPresent()) {
                            options.requireKey(greeting.store.get(), greeting.keyCheck);
                            members.add(asked.get(index));
                        }
                        boolean blank = greeting != null && greeting.store.isEmpty();
                        boolean agrees = greeting != null && blank && greeting.peers.equals(cluster.peers());
                        if (blank && !agrees) {
                            tell(asked.get(index) + " has no store either, and was given other --peers");
                        }
                        founds &= agrees;
                    }
                    if (founds) {
                        outcome.complete(Optional.empty());
                    }
                    // A member that answers may be cut off from the majority, or have been removed.
                    return Futures.inTurn(members, member -> outcome.isDone() ? Futures.done() : join(member));
                });
    }

    private CompletableFuture<Boolean> join(String member) {
        return orTell(
                        member,
                        network.call(member, JOIN, new Applicant(network.address(), cluster.zone()), JOIN_DEADLINE))
                .thenApply(admission -> admission.isPresent() && outcome.complete(admission));
    }

    private <T> CompletableFuture<Optional<T>> orTell(String peer, CompletableFuture<T> call) {
        return call.handle((answer, failure) -> {
            if (failure != null) {
                tell(peer + " cannot be asked (" + Futures.cause(failure).getMessage() + ")");
            }
            return Optional.ofNullable(answer);
        });
    }

    private void tell(String reason) {
        if (told.size() < 100 && told.add(reason)) {
            LOG.info("Waiting for the cluster: {}", reason);
        }
    }
}
