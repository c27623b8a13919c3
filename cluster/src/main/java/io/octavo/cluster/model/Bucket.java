package io.octavo.cluster.model;

import io.octavo.cluster.account.UserId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A bucket and its settings.
 *
 * @param location the constraint that it was created with, or empty
 */
public record Bucket(
        BucketId id, String name, UserId owner, String location, Instant created, Map<BucketSetting, Bytes> settings) {
    public static Bucket decode(Decoder in) {
        return new Bucket(
                new BucketId(in.varint()),
                in.string(),
                new UserId(in.string()),
                in.string(),
                Instant.ofEpochMilli(in.varint()),
                in.list(item -> Map.entry(BucketSetting.valueOf(item.string()), item.bytes())).stream()
                        .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    public void encode(Encoder out) {
        out.varint(id.value())
                .string(name)
                .string(owner.value())
                .string(location)
                .varint(created.toEpochMilli());
        out.list(
                new TreeMap<>(settings).entrySet(),
                (setting, item) -> item.string(setting.getKey().name()).bytes(setting.getValue()));
    }

    public Bucket with(BucketSetting setting, @Nullable Bytes document) {
        Map<BucketSetting, Bytes> changed = new HashMap<>(settings);
        changed.compute(setting, (_, _) -> document);
        return new Bucket(id, name, owner, location, created, Map.copyOf(changed));
    }
}
