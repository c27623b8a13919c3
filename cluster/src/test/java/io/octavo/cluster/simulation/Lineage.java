package io.octavo.cluster.simulation;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The model of one tablet. Every change writes its number to one row, so it knows the change before it, and all that were
 * ever tried form a tree. What clients are shown must stay on one branch of it, and only move outwards.
 */
final class Lineage {
    private static final Bytes HEAD = RowFormat.key('H').finish();

    /** A change, and the objects as it left them. */
    record Change(int number, int generation, @Nullable Change parent, Map<Integer, Bytes> objects) {
        boolean descendsFrom(Change other) {
            Change change = this;
            while (change.number > other.number) {
                change = requireNonNull(change.parent);
            }
            return change.number == other.number;
        }

        @Override
        public String toString() {
            return "change " + number + " of generation " + generation;
        }
    }

    private final Machine machine;
    private final List<Change> changes = new ArrayList<>(List.of(new Change(0, 0, null, Map.of())));
    /** The latest change that has been acknowledged or read. */
    private Change shown = changes.getFirst();
    /** No change of a generation before this one may appear any more. */
    private int sealedBefore;

    Lineage(Machine machine) {
        this.machine = machine;
    }

    /** Adds a change that sets or, with null, removes an object. */
    Change append(Transaction rows, int generation, int key, @Nullable Bytes content) {
        Change parent = headOf(rows);
        Map<Integer, Bytes> objects = new TreeMap<>(parent.objects);
        objects.compute(key, (_, _) -> content);
        Change change = new Change(changes.size(), generation, parent, objects);
        changes.add(change);
        rows.put(HEAD, RowFormat.value(out -> out.varint(change.number)));
        return change;
    }

    Change headOf(Rows rows) {
        return changes.get(RowFormat.find(rows, HEAD, Decoder::count).orElse(0));
    }

    void giveUpLastChange() {
        shown = requireNonNull(shown.parent);
    }

    void acknowledged(Change change) {
        if (!shown.descendsFrom(change)) {
            read(change, change.generation);
        }
    }

    /** Checks what a generation has answered with. */
    void read(Change head, int generation) {
        if (machine.isHalted()) {
            return;
        }
        if (!head.descendsFrom(shown)) {
            machine.chronicle.report(
                    "an acknowledged change is lost: generation %d shows %s, which does not follow %s"
                            .formatted(generation, head, shown),
                    null);
            return;
        }
        for (Change change = head; change.number != shown.number; change = requireNonNull(change.parent)) {
            if (change.generation < sealedBefore) {
                machine.chronicle.report(
                        "sealed history has changed: %s is back, though generation %d had dropped it"
                                .formatted(change, sealedBefore),
                        null);
            }
        }
        shown = head;
        sealedBefore = Math.max(sealedBefore, generation);
    }
}
