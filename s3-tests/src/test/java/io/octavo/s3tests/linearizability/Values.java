package io.octavo.s3tests.linearizability;

import io.octavo.s3tests.harness.Content;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Makes the contents of objects, each different from all others, and knows them again by their ETag. */
final class Values {
    record Value(long number, int size, String etag) {}

    private final AtomicLong last = new AtomicLong(Effect.ABSENT);
    private final Map<String, Value> byEtag = new ConcurrentHashMap<>();

    Value create(int size) {
        long number = last.incrementAndGet();
        Value value = new Value(number, size, Content.etag(bytes(number, size)));
        byEtag.put(value.etag(), value);
        return value;
    }

    Optional<Value> find(String etag, long size) {
        return Optional.ofNullable(etag).map(byEtag::get).filter(value -> value.size() == size);
    }

    static byte[] bytes(long number, int size) {
        return ByteBuffer.wrap(Content.random(number, size)).putLong(number).array();
    }
}
