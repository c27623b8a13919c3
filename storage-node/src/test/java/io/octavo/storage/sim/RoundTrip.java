package io.octavo.storage.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import java.util.Optional;
import java.util.function.Function;

/** What every decoder owes to any input: a {@link FormatException}, or a value that survives being written again. */
public final class RoundTrip {
    private RoundTrip() {}

    public static <T> Optional<T> check(byte[] input, Function<Bytes, T> decode, Function<T, Bytes> encode) {
        T value;
        try {
            value = decode.apply(Bytes.wrap(input));
        } catch (FormatException _) {
            return Optional.empty();
        }
        assertThat(decode.apply(encode.apply(value))).isEqualTo(value);
        return Optional.of(value);
    }
}
