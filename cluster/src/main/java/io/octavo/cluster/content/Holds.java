package io.octavo.cluster.content;

import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Tablet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The temporary tags of downloads in progress. Cleanup leaves the marker of a held blob or sequence for later. */
final class Holds {
    private final Tablet tablet;
    private final Map<Serial, Set<Record>> byHold = new HashMap<>();
    private final Map<Record, Integer> holders = new HashMap<>();
    private final Silences<Serial> silences = new Silences<>();
    private long count;

    Holds(Tablet tablet) {
        this.tablet = tablet;
    }

    synchronized Serial open() {
        Serial hold = new Serial(tablet.id(), tablet.generation(), ++count);
        byHold.put(hold, new HashSet<>());
        return hold;
    }

    synchronized boolean isOpen(Serial hold) {
        return byHold.containsKey(hold);
    }

    synchronized void add(Serial hold, Span span) {
        Set<Record> held = byHold.get(hold);
        if (held != null && held.add(subject(span))) {
            holders.merge(subject(span), 1, Integer::sum);
        }
    }

    synchronized void release(Serial hold) {
        Set<Record> held = byHold.remove(hold);
        if (held != null) {
            held.forEach(subject -> holders.computeIfPresent(subject, (_, left) -> left == 1 ? null : left - 1));
        }
    }

    void renew(List<Serial> holds) {
        silences.renew(holds);
    }

    synchronized void lapseSilent() {
        silences.look(List.copyOf(byHold.keySet())).forEach(this::release);
    }

    synchronized boolean isHeld(Span span) {
        return holders.containsKey(subject(span));
    }

    /** Any extent of a blob stands for the blob, and a sequence for all that it may grow into. */
    private static Record subject(Span span) {
        return switch (span) {
            case Span.Extent extent -> extent.blob();
            case Span.Sequence sequence -> sequence.id();
            case Span.Piece piece -> piece;
        };
    }
}
