package io.octavo.cluster.council.raft;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.RaftConfigKeys;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.RaftServerConfigKeys.LeaderElection;
import org.apache.ratis.server.RaftServerConfigKeys.Log;
import org.apache.ratis.server.RaftServerConfigKeys.Rpc;
import org.apache.ratis.server.RaftServerConfigKeys.Snapshot;
import org.apache.ratis.util.SizeInBytes;
import org.apache.ratis.util.TimeDuration;

/**
 * How fast a council moves, and the settings of Ratis that follow from it.
 *
 * @param election the shortest election timeout; every other wait is a multiple of it
 * @param entriesPerSnapshot how often the log is cut
 */
public record Pace(Duration election, int entriesPerSnapshot) {
    public static final Pace USUAL = new Pace(Duration.ofSeconds(1), 1024);

    /** Bounds one change of the map. Ratis keeps a buffer of this size. */
    private static final int ENTRY_BYTES_MAX = 4 << 20;

    private static final int SEGMENT_BYTES_PER_ENTRY = 128;

    public Duration elections(double count) {
        return Duration.ofNanos((long) (election.toNanos() * count));
    }

    /** A voter that is {@code alone} has nobody to wait for. */
    RaftProperties properties(Path folder, boolean alone) {
        RaftProperties properties = new RaftProperties();
        RaftConfigKeys.Rpc.setType(properties, new NetworkRpcType());
        RaftServerConfigKeys.setStorageDir(properties, List.of(folder.toFile()));
        setTimes(properties, alone);
        setSizes(properties);
        return properties;
    }

    private void setTimes(RaftProperties properties, boolean alone) {
        Rpc.setTimeoutMin(properties, time(1));
        Rpc.setTimeoutMax(properties, time(1.5));
        Rpc.setSleepTime(properties, time(0.25));
        if (alone) {
            Rpc.setFirstElectionTimeoutMin(properties, time(0.02));
            Rpc.setFirstElectionTimeoutMax(properties, time(0.04));
        }
        LeaderElection.setPreVote(properties, true);
        LeaderElection.setLeaderStepDownWaitTime(properties, time(1.5));
        // A follower that oversleeps by more than this skips an election, which a busy machine must not cause.
        RaftServerConfigKeys.setSleepDeviationThreshold(properties, time(1));
        // A process that was stopped for a while goes on as a follower.
        RaftServerConfigKeys.setCloseThreshold(properties, TimeDuration.valueOf(3650, TimeUnit.DAYS));
    }

    private void setSizes(RaftProperties properties) {
        Log.Appender.setBufferByteLimit(properties, SizeInBytes.valueOf(ENTRY_BYTES_MAX));
        Log.setWriteBufferSize(properties, SizeInBytes.valueOf(ENTRY_BYTES_MAX + Long.BYTES));
        SizeInBytes segment = SizeInBytes.valueOf((long) entriesPerSnapshot * SEGMENT_BYTES_PER_ENTRY);
        Log.setSegmentSizeMax(properties, segment);
        Log.setPreallocatedSize(properties, segment);
        Log.setSegmentCacheNumMax(properties, 2);
        // Only a leader's minutes are read, so a follower need not know at its start what was committed.
        Log.setLogMetadataEnabled(properties, false);
        // The transport hands over one message at a time.
        Log.setAppendEntriesComposeEnabled(properties, false);
        // A voter that is away gets a snapshot, and does not hold up purging.
        Log.setPurgeUptoSnapshotIndex(properties, true);
        Log.setPurgeGap(properties, 1);
        Log.setPurgePreservationLogNum(properties, entriesPerSnapshot / 4);
        Snapshot.setAutoTriggerEnabled(properties, true);
        Snapshot.setAutoTriggerThreshold(properties, entriesPerSnapshot);
        Snapshot.setTriggerWhenStopEnabled(properties, false);
        Snapshot.setRetentionFileNum(properties, 2);
    }

    private TimeDuration time(double elections) {
        return TimeDuration.valueOf(elections(elections).toMillis(), TimeUnit.MILLISECONDS);
    }
}
