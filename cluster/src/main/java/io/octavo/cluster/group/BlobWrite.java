package io.octavo.cluster.group;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.cluster.quorum.WritePlan;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Writes a blob's parts until a quorum is synced. All go home first. When a home fails, lags behind its peers or is
 * under suspicion, the cheapest plan that avoids it is sent as well, and whichever quorum forms first ends the write.
 * A member on a slow node is a suspect that gets no trials, since only the directory can clear it.
 */
final class BlobWrite extends Operation<BlobWrite.Outcome> {
    /** Where the parts are when the quorum forms. */
    enum Outcome {
        AT_HOME,
        LAST_COPY_ON_ITS_WAY,
        STRAYED
    }

    // What it costs to count on a cell. Each price outweighs any sum of those before it.
    private static final int IN_FLIGHT = 1;
    private static final int UNSENT = 8;
    private static final int SUSPECT = 100;
    private static final int LATE = 1000;

    private final Species species;
    private final BlobId blob;

    private final int writerGeneration;
    private final Subgroup subgroup;
    private final Cells given;
    private final int[] sentAtTick;
    private final CompletableFuture<Void> allHome = new CompletableFuture<>();

    private List<Bytes> parts;
    private Cells stored;
    private Cells sent;
    private Cells storedAtQuorum = Cells.NONE;
    private Cells failed = Cells.NONE;
    private Cells full = Cells.NONE;
    private Cells overloaded = Cells.NONE;
    private int latePositions;
    private boolean troubled;

    /** The tick by which all disks but a tolerated few had answered; negative until then. */
    private int paceTicks = -1;

    /** Whether the pace is that of one realm out of several, which may be much nearer than the others. */
    private boolean pacedByOneRealm;

    /** Starts from the cells that are known to be {@code stored} already. */
    BlobWrite(Group group, BlobId blob, List<Bytes> parts, int writerGeneration, Cells stored) {
        super(group);
        this.species = group.species();
        this.blob = blob;
        this.parts = parts;
        this.writerGeneration = writerGeneration;
        this.subgroup = group.view().subgroupOf(blob);
        this.sentAtTick = new int[species.width()];
        this.given = stored;
        this.stored = stored;
        this.sent = stored;
    }

    /** Completes with the cells that were synced when the quorum formed, and tells the backlog nothing. */
    CompletableFuture<Cells> placed() {
        return run().thenApply(_ -> storedAtQuorum);
    }

    /** Completes when the blob may be acknowledged. */
    CompletableFuture<Void> acknowledged() {
        return run().thenCompose(outcome -> switch (outcome) {
            case AT_HOME -> Futures.done();
            case LAST_COPY_ON_ITS_WAY -> group.backlog().addTrailing(blob, allHome);
            case STRAYED -> group.backlog().addStray(blob, allHome);
        });
    }

    @Override
    String task() {
        return "write " + blob;
    }

    @Override
    void begin() {
        Reputation writes = group.writes();
        Cells.homes(species).minus(stored).forEach((position, part) -> {
            int member = subgroup.member(position);
            boolean suspect = isSuspect(position);
            troubled |= suspect;
            if (!suspect) {
                send(position, part);
            } else if (!reach.isSlow(member)
                    && writes.admitsTrial(
                            member, parts.get(part).length(), group.scheduler().nanoTime())) {
                // A trial may lie in a queue for long, and a slice would keep the whole blob in memory.
                send(position, part, parts.get(part).copy());
            }
        });
    }

    @Override
    void advance() {
        int spread = Quorum.spread(species, stored);
        if (paceTicks < 0 ? spread >= species.quorum() - species.toleratedFailures() : pacedByOneRealm && spread > 1) {
            paceTicks = ticks();
            pacedByOneRealm = species.realms() > 1 && spread == 1;
        }
        if (Quorum.isReached(species, stored)) {
            storedAtQuorum = stored;
            boolean whole = stored.hasAll(Cells.homes(species));
            succeed(whole ? Outcome.AT_HOME : troubled ? Outcome.STRAYED : Outcome.LAST_COPY_ON_ITS_WAY);
            return;
        }
        findLateDisks();
        if (!troubled) {
            return;
        }
        Cells possible = Cells.allowed(species).minus(failed).plus(stored);
        if (Quorum.isReached(species, possible)) {
            WritePlan.cheapest(species, this::price).cells().minus(sent).forEach(this::send);
        } else if (Quorum.isReached(species, possible.plus(overloaded))) {
            fail(Fault.OVERLOADED, "its disks are too busy");
        } else if (Quorum.isReached(species, possible.plus(overloaded).plus(full))) {
            fail(Fault.FULL, "its disks are full");
        } else {
            fail(Fault.UNAVAILABLE, "too many of its disks are out of service");
        }
    }

    /** A disk is late only by comparison with its peers: when all are busy, a handoff would be no faster. */
    private void findLateDisks() {
        if (paceTicks < 0 || ticks() < PATIENCE_TICKS_MIN) {
            return;
        }
        int patience = (pacedByOneRealm ? 3 : 1) * PATIENCE_TICKS_MIN + 3 * paceTicks;
        sent.minus(stored).minus(failed).forEach((position, _) -> {
            if (!isLate(position) && ticks() - sentAtTick[position] >= patience) {
                pacedByOneRealm = false;
                latePositions |= 1 << position;
                troubled = true;
                group.writes().suspect(subgroup.member(position));
            }
        });
    }

    private int price(int position, int part) {
        if (stored.has(position, part)) {
            return 0;
        }
        if (failed.has(position, part)) {
            return WritePlan.UNPLACED;
        }
        int doubt = isLate(position) ? LATE : isSuspect(position) ? SUSPECT : 0;
        return doubt + (sent.has(position, part) ? IN_FLIGHT : UNSENT);
    }

    private boolean isSuspect(int position) {
        int member = subgroup.member(position);
        return reach.isSlow(member) || group.writes().isSuspect(member);
    }

    private boolean isLate(int position) {
        return (latePositions & (1 << position)) != 0;
    }

    @Override
    void release() {
        parts = List.of();
    }

    private void send(int position, int part) {
        send(position, part, parts.get(part));
    }

    private void send(int position, int part, Bytes data) {
        sent = sent.with(position, part);
        sentAtTick[position] = ticks();
        BlobId id = PartFormat.id(blob, part);
        await(
                group.ask(subgroup.member(position), disk -> disk.put(id, PartFormat.wrap(id, data), writerGeneration)),
                _ -> onStored(position, part),
                fault -> onFault(position, fault));
    }

    private void onStored(int position, int part) {
        stored = stored.with(position, part);
        int member = subgroup.member(position);
        group.writes().answered(member);
        if (group.writes().isSuspect(member) && !isLate(position) && isTimely()) {
            group.writes().clear(member);
        }
        if (stored.hasAll(Cells.homes(species)) && allHome.complete(null)) {
            sent.minus(given).minus(Cells.homes(species)).forEach(this::recall);
        }
    }

    /** Takes back a part that a handoff was sent in vain. If that fails, the next sweep finds it. */
    private void recall(int position, int part) {
        var _ = group.ask(subgroup.member(position), disk -> disk.delete(List.of(PartFormat.id(blob, part))));
    }

    private void onFault(int position, Fault fault) {
        Cells cells = Cells.allowedAt(species, position);
        troubled = true;
        failed = failed.plus(cells);
        group.writes().answered(subgroup.member(position));
        switch (fault) {
            case FULL -> full = full.plus(cells);
            case OVERLOADED -> overloaded = overloaded.plus(cells);
            case UNAVAILABLE, LOST -> group.writes().suspect(subgroup.member(position));
            case FENCED, STALE_GROUP, UNDER_BARRIER -> {}
        }
    }
}
