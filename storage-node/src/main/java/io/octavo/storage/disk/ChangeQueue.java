package io.octavo.storage.disk;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

/** The changes that wait for the writer, in the order of their calls. Not safe for several threads. */
final class ChangeQueue {
    private final long limitBytes;
    private final Deque<Change> changes = new ArrayDeque<>();
    private long dataBytes;
    private long otherBytes;

    ChangeQueue(long limitBytes) {
        this.limitBytes = limitBytes;
    }

    boolean isEmpty() {
        return changes.isEmpty();
    }

    /** Data has a bound of its own, so that it cannot crowd out the rest. A change of any size fits when it is alone. */
    boolean hasRoomFor(Change change) {
        long queued = isData(change) ? dataBytes : otherBytes;
        return queued == 0 || queued + change.bytes() <= limitBytes;
    }

    /** Whether data waits, but so little that its sync would cost more than its write. */
    boolean holdsLittleData() {
        return dataBytes > 0 && dataBytes < 256 << 10;
    }

    void add(Change change) {
        changes.add(change);
        account(change, 1);
    }

    /** Takes the puts to journals that nothing before them has to precede. */
    List<Change> takeJournalPuts(long batchBytes) {
        List<Change> batch = new ArrayList<>();
        Deque<Change> overtaken = new ArrayDeque<>();
        for (long bytes = 0; bytes < batchBytes && !changes.isEmpty(); ) {
            Change change = changes.getFirst();
            if (change.yieldsToJournal()) {
                overtaken.push(changes.removeFirst());
            } else if (change instanceof Change.Put) {
                batch.add(take());
                bytes += change.bytes();
            } else {
                break;
            }
        }
        overtaken.forEach(changes::addFirst);
        return batch;
    }

    /** Takes from the front a run of data puts, a run of deletes, or one task. */
    List<Change> takeOthers(long batchBytes) {
        List<Change> batch = new ArrayList<>();
        Change first = changes.peek();
        if (first instanceof Change.Task) {
            return List.of(take());
        }
        Predicate<Change> joins =
                first instanceof Change.Delete ? Change.Delete.class::isInstance : ChangeQueue::isData;
        for (long bytes = 0; bytes < batchBytes && !changes.isEmpty() && joins.test(changes.getFirst()); ) {
            batch.add(take());
            bytes += batch.getLast().bytes();
        }
        return batch;
    }

    List<Change> takeAllPuts() {
        List<Change> puts =
                changes.stream().filter(Change.Put.class::isInstance).toList();
        changes.removeIf(Change.Put.class::isInstance);
        puts.forEach(put -> account(put, -1));
        return puts;
    }

    private Change take() {
        Change change = changes.removeFirst();
        account(change, -1);
        return change;
    }

    private void account(Change change, int sign) {
        if (isData(change)) {
            dataBytes += sign * change.bytes();
        } else {
            otherBytes += sign * change.bytes();
        }
    }

    private static boolean isData(Change change) {
        return change instanceof Change.Put && change.yieldsToJournal();
    }
}
