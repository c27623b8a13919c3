package io.octavo.cluster.client;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.keyed.TreeRequests;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.span.Resolved;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** An open object: finds the slices of a range, and reads them from the groups ahead of the client. */
final class BlobDownload implements Download {

    private final DataPath path;
    private final ObjectName name;
    private final ObjectInfo info;
    private final Opened content;

    /** One more after each failover or split. The earlier ones may still keep slices that are being read. */
    private final List<Serial> holds = new CopyOnWriteArrayList<>();

    BlobDownload(DataPath path, ObjectName name, ObjectRequests.OpenObject object) {
        this.path = path;
        this.name = name;
        info = object.info();
        content = object.content();
        Optional.ofNullable(content.hold()).ifPresent(this::keep);
    }

    /** See {@link io.octavo.cluster.catalog.StoredObjects#openTree}. */
    static Optional<Download> openTree(DataPath path, ObjectName name, ObjectInfo version) {
        if (!(version.verity() instanceof Verity.Known(Hash root))) {
            return Optional.empty();
        }
        return path.tablets()
                .call(new TreeRequests.Open(name, version.version().id(), root))
                .map(tree -> new BlobDownload(path, name, new ObjectRequests.OpenObject(version, tree)));
    }

    ObjectName name() {
        return name;
    }

    @Override
    public ObjectInfo info() {
        return info;
    }

    @Override
    public void read(long offset, long length, Consumer<Bytes> sink) {
        read(slices(offset, length), sink);
    }

    void read(Iterator<Slice> slices, Consumer<Bytes> sink) {
        try (Unfolding readable = new Unfolding(path, slices);
                ReadAhead reads = new ReadAhead(path, readable)) {
            reads.drainTo(sink);
        }
    }

    Iterator<Slice> slices(long offset, long count) {
        Objects.checkFromIndexSize(offset, count, info.storedSize());
        return new Iterator<>() {
            private final long end = offset + count;
            private long position = offset;
            private Iterator<Slice> resolved = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                return position < end;
            }

            @Override
            public Slice next() {
                if (!resolved.hasNext()) {
                    resolved = resolve(position, end).iterator();
                }
                Slice slice = resolved.next();
                position += slice.length();
                return slice;
            }
        };
    }

    @Override
    public List<Stretch> stretches(long offset, int limit) {
        List<Stretch> stretches = new ArrayList<>();
        try (Unfolding slices = new Unfolding(path, slices(offset, info.storedSize() - offset))) {
            while (slices.hasNext() && stretches.size() < limit) {
                Slice slice = slices.next();
                stretches.add(new Stretch(slice.length(), slice instanceof Slice.Stored stored ? stored.blob() : null));
            }
        }
        return stretches;
    }

    @Override
    public void close() {
        holds.forEach(path.renewals()::release);
    }

    private void keep(Serial hold) {
        if (!holds.contains(hold)) {
            holds.add(hold);
            path.renewals().holds.add(hold);
        }
    }

    private List<Slice> resolve(long from, long to) {
        Span.Sequence sequence = content.sequence();
        if (sequence != null) {
            Resolved resolved =
                    path.tablets().call(new ContentRequests.Resolve(name, holds.getLast(), sequence, from, to));
            keep(resolved.hold());
            return resolved.slices();
        }
        List<Slice> inRange = new ArrayList<>();
        long start = 0;
        for (Slice slice : content.slices()) {
            long first = Math.max(0, from - start);
            long end = Math.min(slice.length(), to - start);
            if (first < end) {
                inRange.add(slice.narrow((int) first, (int) (end - first)));
            }
            start += slice.length();
        }
        return inRange;
    }
}
