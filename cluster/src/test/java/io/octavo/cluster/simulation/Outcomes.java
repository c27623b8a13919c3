package io.octavo.cluster.simulation;

import io.octavo.cluster.digest.Digests;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** What each key may hold: its last acknowledged write, or any that has been tried since. */
final class Outcomes {
    private final Chronicle chronicle;
    private final NavigableMap<String, List<Optional<Bytes>>> possible = new TreeMap<>();

    Outcomes(Chronicle chronicle) {
        this.chronicle = chronicle;
    }

    List<String> keys() {
        return List.copyOf(possible.keySet());
    }

    void tried(String key, Optional<Bytes> value) {
        of(key).add(value);
    }

    void acknowledged(String key, Optional<Bytes> value) {
        possible.put(key, new ArrayList<>(List.of(value)));
    }

    void write(String key, Optional<Bytes> value, Runnable request) {
        tried(key, value);
        request.run();
        acknowledged(key, value);
    }

    /** The object that an ETag names, which the key must be able to hold. */
    Optional<Bytes> seen(String key, Optional<Digests> digests) {
        return of(key).stream()
                .filter(value -> value.map(Outcomes::digestsOf).equals(digests))
                .findFirst()
                .orElseThrow(() -> chronicle.violation(
                        "an acknowledged change is lost: %s shows %s".formatted(key, digests), null));
    }

    static Digests digestsOf(Bytes bytes) {
        return new Digests(bytes.length() + "-" + bytes.crc32c(), null);
    }

    private List<Optional<Bytes>> of(String key) {
        return possible.computeIfAbsent(key, _ -> new ArrayList<>(List.of(Optional.empty())));
    }
}
