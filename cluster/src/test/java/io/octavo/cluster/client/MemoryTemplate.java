package io.octavo.cluster.client;

import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.template.Template;
import io.octavo.cluster.template.TemplateException;
import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** A template in memory. Like real servers, it may give short pages, and repeats the common prefix of its marker. */
final class MemoryTemplate implements Template {
    static final Comparator<String> BYTE_ORDER = Comparator.comparing(Bytes::utf8);
    static final Instant LONG_AGO = Instant.parse("2001-02-03T04:05:06.789Z");

    final NavigableMap<String, Bytes> objects = new ConcurrentSkipListMap<>(BYTE_ORDER);
    final List<String> copied = new CopyOnWriteArrayList<>();
    final AtomicInteger requests = new AtomicInteger();
    volatile boolean down;
    volatile int pageMax = 1000;
    volatile Lock lock = Lock.NONE;
    /** Runs when the bytes of a key have been fetched, and before they are committed. */
    volatile Consumer<String> onCopy = _ -> {};

    @Override
    public Page list(ListQuery query, String token) {
        answer();
        List<ObjectSummary> entries = new ArrayList<>();
        List<String> prefixes = new ArrayList<>();
        String last = null;
        for (String key :
                objects.tailMap(token == null ? query.after() : token, false).keySet()) {
            String common = commonPrefix(key, query);
            if (!key.startsWith(query.prefix())) {
                continue;
            }
            if (!prefixes.contains(common)) {
                if (entries.size() + prefixes.size() == Math.min(pageMax, query.limit())) {
                    return new Page(entries, prefixes, last);
                }
                if (common == null) {
                    entries.add(ObjectSummary.of(key, true, infoOf(objects.get(key))));
                } else {
                    prefixes.add(common);
                }
            }
            last = key;
        }
        return new Page(entries, prefixes, null);
    }

    @Override
    public Optional<Original> find(String key) {
        answer();
        return Optional.ofNullable(objects.get(key)).map(bytes -> new Found(key, bytes));
    }

    static String commonPrefix(String key, ListQuery query) {
        int at = query.delimiter().isEmpty()
                ? -1
                : key.indexOf(query.delimiter(), query.prefix().length());
        return at < 0 ? null : key.substring(0, at + query.delimiter().length());
    }

    private ObjectInfo infoOf(Bytes bytes) {
        return new ObjectInfo(
                new Version(0, false, false),
                bytes.length(),
                LONG_AGO,
                CatalogRig.digests(bytes),
                CatalogRig.ATTRIBUTES.withLock(lock),
                null,
                0,
                null);
    }

    private void answer() {
        requests.incrementAndGet();
        if (down) {
            throw new TemplateException("it is down");
        }
    }

    private final class Found implements Original {
        private final String key;
        private final Bytes bytes;

        Found(String key, Bytes bytes) {
            this.key = key;
            this.bytes = bytes;
        }

        @Override
        public ObjectInfo info() {
            return infoOf(bytes);
        }

        @Override
        public List<UploadPart> parts() {
            return List.of();
        }

        @Override
        public void read(long offset, long length, Consumer<Bytes> sink) {
            answer();
            sink.accept(bytes.slice((int) offset, (int) length));
        }

        @Override
        public long storedLength() {
            return bytes.length();
        }

        @Override
        public Arrival copyTo(Draft draft, LongConsumer onBytes) {
            read(0, bytes.length(), draft::write);
            onCopy.accept(key);
            copied.add(key);
            return new Arrival(info(), List.of());
        }
    }
}
