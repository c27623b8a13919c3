package io.octavo.cluster.wire;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** Makes the format of a record from its constructor and its fields, which are written one after the other. */
public final class Records {
    private Records() {}

    /** How one field of a record is written and read. */
    public record Field<R, T>(BiConsumer<R, Encoder> writer, Function<Decoder, T> reader) {}

    /** A constructor. */
    public interface Of3<A, B, C, R> {
        R make(A a, B b, C c);
    }

    /** A constructor. */
    public interface Of4<A, B, C, D, R> {
        R make(A a, B b, C c, D d);
    }

    /** A constructor. */
    public interface Of5<A, B, C, D, E, R> {
        R make(A a, B b, C c, D d, E e);
    }

    /** A constructor. */
    public interface Of6<A, B, C, D, E, F, R> {
        R make(A a, B b, C c, D d, E e, F f);
    }

    /** A constructor. */
    public interface Of7<A, B, C, D, E, F, G, R> {
        R make(A a, B b, C c, D d, E e, F f, G g);
    }

    public static <R> Format<R> of(Supplier<R> make) {
        return format(_ -> make.get(), List.of());
    }

    public static <A, R> Format<R> of(Function<A, R> make, Field<R, A> a) {
        return format(in -> make.apply(a.reader.apply(in)), List.of(a));
    }

    public static <A, B, R> Format<R> of(BiFunction<A, B, R> make, Field<R, A> a, Field<R, B> b) {
        return format(in -> make.apply(a.reader.apply(in), b.reader.apply(in)), List.of(a, b));
    }

    public static <A, B, C, R> Format<R> of(Of3<A, B, C, R> make, Field<R, A> a, Field<R, B> b, Field<R, C> c) {
        return format(in -> make.make(a.reader.apply(in), b.reader.apply(in), c.reader.apply(in)), List.of(a, b, c));
    }

    public static <A, B, C, D, R> Format<R> of(
            Of4<A, B, C, D, R> make, Field<R, A> a, Field<R, B> b, Field<R, C> c, Field<R, D> d) {
        return format(
                in -> make.make(a.reader.apply(in), b.reader.apply(in), c.reader.apply(in), d.reader.apply(in)),
                List.of(a, b, c, d));
    }

    public static <A, B, C, D, E, R> Format<R> of(
            Of5<A, B, C, D, E, R> make, Field<R, A> a, Field<R, B> b, Field<R, C> c, Field<R, D> d, Field<R, E> e) {
        return format(
                in -> make.make(
                        a.reader.apply(in),
                        b.reader.apply(in),
                        c.reader.apply(in),
                        d.reader.apply(in),
                        e.reader.apply(in)),
                List.of(a, b, c, d, e));
    }

    public static <A, B, C, D, E, F, R> Format<R> of(
            Of6<A, B, C, D, E, F, R> make,
            Field<R, A> a,
            Field<R, B> b,
            Field<R, C> c,
            Field<R, D> d,
            Field<R, E> e,
            Field<R, F> f) {
        return format(
                in -> make.make(
                        a.reader.apply(in),
                        b.reader.apply(in),
                        c.reader.apply(in),
                        d.reader.apply(in),
                        e.reader.apply(in),
                        f.reader.apply(in)),
                List.of(a, b, c, d, e, f));
    }

    public static <A, B, C, D, E, F, G, R> Format<R> of(
            Of7<A, B, C, D, E, F, G, R> make,
            Field<R, A> a,
            Field<R, B> b,
            Field<R, C> c,
            Field<R, D> d,
            Field<R, E> e,
            Field<R, F> f,
            Field<R, G> g) {
        return format(
                in -> make.make(
                        a.reader.apply(in),
                        b.reader.apply(in),
                        c.reader.apply(in),
                        d.reader.apply(in),
                        e.reader.apply(in),
                        f.reader.apply(in),
                        g.reader.apply(in)),
                List.of(a, b, c, d, e, f, g));
    }

    private static <R> Format<R> format(Function<Decoder, R> reader, List<Field<R, ?>> fields) {
        return new Format<>((value, out) -> fields.forEach(field -> field.writer.accept(value, out)), reader);
    }
}
