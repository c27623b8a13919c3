package io.octavo.cluster.wire;

import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.List;

/** One case of a sealed type. Its code is written before it, and is never given to another. */
public record Variant<T>(int code, Class<T> type, Format<T> format) {
    public static <S> Format<S> oneOf(Class<S> sealed, List<Variant<? extends S>> variants) {
        return new Format<>(
                (value, out) -> variants.stream()
                        .filter(variant -> variant.type.isInstance(value))
                        .findFirst()
                        .orElseThrow(() -> new IllegalStateException(value.getClass() + " has no format"))
                        .write(value, out),
                in -> {
                    int code = in.u8();
                    return sealed.cast(variants.stream()
                            .filter(variant -> variant.code == code)
                            .findFirst()
                            .orElseThrow(
                                    () -> new FormatException("there is no " + sealed.getSimpleName() + " " + code))
                            .format
                            .read(in));
                });
    }

    private void write(Object value, Encoder out) {
        format.write(type.cast(value), out.u8(code));
    }
}
