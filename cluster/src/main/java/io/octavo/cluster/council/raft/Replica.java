package io.octavo.cluster.council.raft;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.SetConfigurationRequest;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.server.RaftConfiguration;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.storage.RaftStorage.StartupOption;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** A running Ratis server in its folder. Opening, checking and closing one block on files. */
public final class Replica {
    private static final String CHARTER = "charter";

    /**
     * What every replica of a node works with.
     *
     * @param onLeading runs on a thread of Ratis, once a new leader has applied all that was committed
     */
    public record Setting(Transport transport, Pace pace, Scheduler scheduler, Runnable onLeading) {}

    private interface Request {
        CompletableFuture<RaftClientReply> send(long callId) throws IOException;
    }

    private final Setting setting;
    private final Path folder;
    private final Charter charter;
    private final MapMachine machine;
    private final Transport.Line line;
    private final RaftServer server;
    private final RaftServer.Division division;
    private final ClientId client = ClientId.randomId();
    private final AtomicLong calls = new AtomicLong();

    private Replica(Setting setting, Path folder, Charter charter, StartupOption option, boolean alone)
            throws IOException {
        this.setting = setting;
        this.folder = folder;
        this.charter = charter;
        machine = new MapMachine(charter.store(), setting.onLeading);
        line = setting.transport.lineOf(charter.delegate());
        server = RaftServer.newBuilder()
                .setServerId(charter.delegate().id())
                .setGroup(charter.group())
                .setOption(option)
                .setStateMachine(machine)
                .setProperties(setting.pace.properties(home(folder, charter), alone))
                .setParameters(NetworkRpcType.parameters(line))
                .build();
        try {
            server.start();
            division = server.getDivision(charter.groupId());
        } catch (IOException | RuntimeException failure) {
            server.close();
            throw failure;
        }
        line.deliverTo(server);
    }

    /** Empties a folder, and starts a delegate in it that has never run. */
    public static Replica create(Setting setting, Path folder, Charter charter) throws IOException {
        erase(folder);
        Files.createDirectories(folder);
        CheckedFile.write(folder.resolve(CHARTER), charter::encode);
        return new Replica(
                setting,
                folder,
                charter,
                StartupOption.FORMAT,
                charter.founders().size() == 1);
    }

    /** The charter of the delegate that last ran in a folder. */
    public static Optional<Charter> charterIn(Path folder) throws IOException {
        Path file = folder.resolve(CHARTER);
        return Files.exists(file) ? Optional.of(CheckedFile.read(file, Charter::decode)) : Optional.empty();
    }

    /** Starts that delegate again. Ratis would take a folder that lacks its files for a new one, which this refuses. */
    public static Replica resume(Setting setting, Path folder, Charter charter, boolean alone) throws IOException {
        if (!Files.exists(votesFile(folder, charter))) {
            throw new NoSuchFileException(votesFile(folder, charter).toString());
        }
        return new Replica(setting, folder, charter, StartupOption.RECOVER, alone);
    }

    /** The charter goes first, so that what a failure leaves is never resumed. */
    public static void erase(Path folder) throws IOException {
        Files.deleteIfExists(folder.resolve(CHARTER));
        FileUtils.deleteFully(folder);
    }

    public Delegate delegate() {
        return charter.delegate();
    }

    /** What has been committed, as far as this delegate knows. */
    public Minutes minutes() {
        return machine.minutes();
    }

    public boolean leads() {
        return division.getInfo().isAlive() && division.getInfo().isLeaderReady();
    }

    public long term() {
        return division.getInfo().getCurrentTerm();
    }

    /** Whether it still runs, and still has its files in this folder. */
    public boolean isSoundIn(Path wanted) {
        return folder.equals(wanted)
                && division.getInfo().isAlive()
                && !machine.logFailed()
                && Files.exists(votesFile(folder, charter));
    }

    /** The delegates that vote, or have voted until the change that is under way. */
    public Set<Delegate> delegates() {
        RaftConfiguration configuration = division.getRaftConf();
        return Stream.concat(configuration.getCurrentPeers().stream(), configuration.getPreviousPeers().stream())
                .map(delegate -> Delegate.of(delegate.getId()))
                .collect(Collectors.toUnmodifiableSet());
    }

    public boolean isReconfiguring() {
        RaftConfiguration configuration = division.getRaftConf();
        return !configuration.getPreviousPeers().isEmpty()
                || configuration.getLogEntryIndex() > division.getInfo().getLastAppliedIndex();
    }

    /** Completes once the minutes show what has become of the proposal. */
    public CompletableFuture<Void> submit(Proposal proposal) {
        Message entry = Message.valueOf(
                ByteString.copyFrom(Proposal.FORMAT.encode(proposal).toBuffer()));
        return ask(
                "commit a change of the map",
                3,
                callId -> server.submitClientRequestAsync(RaftClientRequest.newBuilder()
                        .setClientId(client)
                        .setServerId(server.getId())
                        .setGroupId(charter.groupId())
                        .setCallId(callId)
                        .setType(RaftClientRequest.writeRequestType())
                        .setMessage(entry)
                        .build()));
    }

    public CompletableFuture<Void> reconfigure(Set<Delegate> delegates) {
        List<RaftPeer> members = delegates.stream().map(Delegate::toRatis).toList();
        return ask(
                "change its delegates",
                10,
                callId -> server.setConfigurationAsync(
                        new SetConfigurationRequest(client, server.getId(), charter.groupId(), callId, members)));
    }

    public CompletableFuture<Void> handOver(Delegate successor) {
        long millis = setting.pace.elections(1).toMillis();
        return ask(
                "hand over to " + successor,
                1.5,
                callId -> server.transferLeadershipAsync(new TransferLeadershipRequest(
                        client, server.getId(), charter.groupId(), callId, successor.id(), millis)));
    }

    public void close() throws IOException {
        line.close();
        server.close();
    }

    /** Closes it for good. */
    public void retire() throws IOException {
        close();
        if (charterIn(folder).equals(Optional.of(charter))) {
            erase(folder);
        }
    }

    private CompletableFuture<Void> ask(String what, double elections, Request request) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        Consumer<@Nullable Throwable> fail = cause -> done.completeExceptionally(
                new StorageException(Fault.UNAVAILABLE, "The council could not " + what + ": " + cause, cause));
        setting.scheduler.execute(() -> {
            try {
                Futures.onOutcome(
                        request.send(calls.incrementAndGet()),
                        reply -> {
                            if (reply.isSuccess()) {
                                done.complete(null);
                            } else {
                                fail.accept(reply.getException());
                            }
                        },
                        fail);
            } catch (IOException | RuntimeException failure) {
                fail.accept(failure);
            }
        });
        return Futures.within(
                setting.scheduler,
                setting.pace.elections(elections),
                done,
                () -> new StorageException(Fault.UNAVAILABLE, "The council could not " + what + " in time"));
    }

    /** Each delegate has a folder of its own, so one that is slow to close cannot touch its successor's files. */
    private static Path home(Path folder, Charter charter) {
        return folder.resolve(charter.delegate().toString());
    }

    private static Path votesFile(Path folder, Charter charter) {
        return home(folder, charter).resolve(charter.groupId().getUuid().toString(), "current", "raft-meta");
    }
}
