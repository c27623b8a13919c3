package io.octavo.cluster.council.raft;

import io.octavo.storage.bytes.Bytes;
import java.io.File;
import java.io.IOException;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.storage.FileInfo;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.statemachine.impl.SimpleStateMachineStorage;
import org.apache.ratis.statemachine.impl.SingleFileSnapshotInfo;
import org.apache.ratis.util.LifeCycle;
import org.apache.ratis.util.MD5FileUtil;
import org.jspecify.annotations.Nullable;

/** Applies committed proposals to the {@link Minutes}, and keeps snapshots of them. */
final class MapMachine extends BaseStateMachine {
    private final SimpleStateMachineStorage snapshots = new SimpleStateMachineStorage();
    private final Runnable onLeading;
    private volatile Minutes minutes;
    private volatile LifeCycle.State state = LifeCycle.State.NEW;
    private volatile boolean logFailed;

    MapMachine(UUID store, Runnable onLeading) {
        this.minutes = Minutes.blank(store);
        this.onLeading = onLeading;
    }

    Minutes minutes() {
        return minutes;
    }

    boolean logFailed() {
        return logFailed;
    }

    @Override
    public void initialize(RaftServer server, RaftGroupId group, RaftStorage storage) throws IOException {
        super.initialize(server, group, storage);
        snapshots.init(storage);
        reinitialize();
    }

    /** Ratis calls this for each piece of a snapshot that it installs, and then {@link #reinitialize}. */
    @Override
    public void pause() {
        state = LifeCycle.State.PAUSED;
    }

    @Override
    public void reinitialize() throws IOException {
        SingleFileSnapshotInfo snapshot = snapshots.loadLatestSnapshot();
        if (snapshot != null) {
            minutes = CheckedFile.read(snapshot.getFile().getPath(), Minutes::decode);
            setLastAppliedTermIndex(snapshot.getTermIndex());
        }
        state = LifeCycle.State.RUNNING;
    }

    @Override
    public LifeCycle.State getLifeCycleState() {
        return state;
    }

    @Override
    public StateMachineStorage getStateMachineStorage() {
        return snapshots;
    }

    @Override
    public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
        LogEntryProto entry = transaction.getLogEntry();
        Bytes proposal = Bytes.wrap(entry.getStateMachineLogEntry().getLogData().toByteArray());
        minutes = minutes.after(Proposal.FORMAT.decode(proposal));
        updateLastAppliedTermIndex(entry.getTerm(), entry.getIndex());
        return CompletableFuture.completedFuture(Message.EMPTY);
    }

    @Override
    public long takeSnapshot() throws IOException {
        TermIndex last = getLastAppliedTermIndex();
        File file = snapshots.getSnapshotFile(last.getTerm(), last.getIndex());
        CheckedFile.write(file.toPath(), minutes::encode);
        FileInfo written = new FileInfo(file.toPath(), MD5FileUtil.computeAndSaveMd5ForFile(file));
        snapshots.updateLatestSnapshot(new SingleFileSnapshotInfo(written, last));
        return last.getIndex();
    }

    @Override
    public void notifyLeaderReady() {
        onLeading.run();
    }

    @Override
    public void notifyLogFailed(Throwable cause, @Nullable LogEntryProto entry) {
        logFailed = true;
    }
}
