package io.octavo.cluster.lifecycle;

import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Upload;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All the rules of a bucket. Where several apply, the one that comes due first wins. */
public record Lifecycle(List<LifecycleRule> rules) {
    private static final int VERSION = 1;

    /** When something comes due, and by which rule. */
    public record Due(Instant time, String ruleId) {}

    public static Lifecycle decode(Bytes document) {
        Decoder in = new Decoder(document);
        in.version("a lifecycle", VERSION);
        return new Lifecycle(in.list(LifecycleRule::decode));
    }

    public Bytes encode() {
        return new Encoder().u8(VERSION).list(rules, LifecycleRule::encode).finish();
    }

    /** When an object expires if it stays its key's current version. */
    public Optional<Due> expiry(String key, ObjectInfo object, Days days) {
        return earliest(rule -> rule.filter().selects(key, object) ? rule.expiry(object.modified(), days) : null);
    }

    /** When a delete marker goes if it is its key's only version. */
    public Optional<Due> markerExpiry(String key, ObjectInfo marker, Days days) {
        return earliest(rule -> {
            if (!rule.filter().selects(key, marker)) {
                return null;
            }
            return Boolean.TRUE.equals(rule.orphanedMarkers()) ? Instant.EPOCH : rule.expiry(marker.modified(), days);
        });
    }

    /**
     * When a noncurrent version goes.
     *
     * @param newer how many of the key's noncurrent versions are newer, counted at least as far as {@link #mostKept}
     */
    public Optional<Due> noncurrentExpiry(String key, ObjectInfo version, Instant superseded, int newer, Days days) {
        return earliest(rule -> rule.noncurrentDays() > 0
                        && newer >= rule.noncurrentKept()
                        && rule.filter().selects(key, version)
                ? days.after(superseded, rule.noncurrentDays())
                : null);
    }

    /** The most noncurrent versions that any rule keeps at any age. */
    public int mostKept() {
        return rules.stream().mapToInt(LifecycleRule::noncurrentKept).max().orElse(0);
    }

    public Optional<Due> abortion(Upload upload, Days days) {
        return earliest(rule ->
                rule.uploadDays() > 0 && upload.key().startsWith(rule.filter().keyPrefix())
                        ? days.after(upload.initiated(), rule.uploadDays())
                        : null);
    }

    /** The fewest key prefixes under which a rule can find a version to expire. */
    public List<String> versionPrefixes() {
        return prefixes(LifecycleRule::concernsVersions);
    }

    /** The fewest key prefixes under which a rule can find an upload to abort. */
    public List<String> uploadPrefixes() {
        return prefixes(rule -> rule.uploadDays() > 0);
    }

    private List<String> prefixes(Predicate<LifecycleRule> concerned) {
        List<String> shortest = new ArrayList<>();
        rules.stream()
                .filter(rule -> rule.enabled() && concerned.test(rule))
                .map(rule -> rule.filter().keyPrefix())
                .sorted()
                .forEachOrdered(prefix -> {
                    if (shortest.isEmpty() || !prefix.startsWith(shortest.getLast())) {
                        shortest.add(prefix);
                    }
                });
        return shortest;
    }

    private Optional<Due> earliest(Function<LifecycleRule, @Nullable Instant> dueTime) {
        Due first = null;
        for (LifecycleRule rule : rules) {
            Instant time = rule.enabled() ? dueTime.apply(rule) : null;
            if (time != null && (first == null || time.isBefore(first.time))) {
                first = new Due(time, rule.id());
            }
        }
        return Optional.ofNullable(first);
    }
}
