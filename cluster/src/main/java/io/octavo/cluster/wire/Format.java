package io.octavo.cluster.wire;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How values of one type are written and read. */
public record Format<T>(BiConsumer<T, Encoder> writer, Function<Decoder, T> reader) {
    /** For a question or an answer that has nothing to say. */
    public static final Format<Nothing> NOTHING = new Format<>((_, _) -> {}, _ -> Nothing.NOTHING);

    public static final Format<Boolean> FLAG = new Format<>((value, out) -> out.flag(value), Decoder::flag);
    public static final Format<Long> NUMBER = new Format<>((value, out) -> out.varint(value), Decoder::varint);
    public static final Format<Integer> COUNT = new Format<>((value, out) -> out.varint(value), Decoder::count);
    public static final Format<String> TEXT = new Format<>((value, out) -> out.string(value), Decoder::string);
    public static final Format<Bytes> BYTES = new Format<>((value, out) -> out.bytes(value), Decoder::bytes);

    public static final Format<UUID> ID = new Format<>(
            (id, out) -> out.u64(id.getMostSignificantBits()).u64(id.getLeastSignificantBits()),
            in -> new UUID(in.u64(), in.u64()));

    /** The one value of {@link #NOTHING}. */
    public enum Nothing {
        NOTHING
    }

    /** A constant goes by its name. */
    public static <E extends Enum<E>> Format<E> of(Class<E> type) {
        return new Format<>((value, out) -> out.string(value.name()), in -> {
            String name = in.string();
            return EnumSet.allOf(type).stream()
                    .filter(value -> value.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new FormatException("there is no " + type.getSimpleName() + " " + name));
        });
    }

    public void write(T value, Encoder out) {
        writer.accept(value, out);
    }

    public T read(Decoder in) {
        return reader.apply(in);
    }

    public Bytes encode(T value) {
        Encoder out = new Encoder();
        write(value, out);
        return out.finish();
    }

    /** Throws a {@link io.octavo.storage.bytes.FormatException} unless the bytes are exactly one value. */
    public T decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        T value = read(in);
        in.expectEnd();
        return value;
    }

    public Format<List<T>> list() {
        return new Format<>((values, out) -> out.list(values, writer), in -> in.list(reader));
    }

    /** Written in the order of its encodings, so that equal sets give equal bytes. */
    public Format<Set<T>> set() {
        return new Format<>(
                (values, out) ->
                        out.list(values.stream().map(this::encode).sorted().toList(), (bytes, item) -> item.raw(bytes)),
                in -> Set.copyOf(in.list(reader)));
    }

    public <V> Format<Map<T, V>> mapTo(Format<V> value) {
        Format<Set<Map.Entry<T, V>>> entries = Records.<T, V, Map.Entry<T, V>>of(
                        Map::entry, field(Map.Entry::getKey), value.field(Map.Entry::getValue))
                .set();
        return Records.of(
                set -> set.stream().collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue)),
                entries.field(Map::entrySet));
    }

    public <R> Records.Field<R, T> field(Function<R, T> getter) {
        return new Records.Field<>((record, out) -> write(getter.apply(record), out), reader);
    }

    /** The same for a field that may be null. */
    public <R> Records.Field<R, T> orNull(Function<R, @Nullable T> getter) {
        return new Records.Field<>(
                (record, out) -> out.optional(getter.apply(record), writer), in -> in.optional(reader));
    }

    public Format<Optional<T>> optional() {
        return new Format<>(
                (value, out) -> out.optional(value.orElse(null), writer),
                in -> Optional.ofNullable(in.optional(reader)));
    }
}
