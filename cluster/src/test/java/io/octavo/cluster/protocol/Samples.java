package io.octavo.cluster.protocol;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.request.Request;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes up values of any type that a request or an answer is built of. */
final class Samples {
    private final RandomGenerator random;

    Samples(long seed) {
        random = new SplittableRandom(seed);
    }

    /** The type that a class of requests answers with. */
    static Type answerOf(Class<?> request) {
        return Stream.of(request.getGenericInterfaces())
                .flatMap(type -> type instanceof ParameterizedType generic
                                && Request.class.isAssignableFrom((Class<?>) generic.getRawType())
                        ? Stream.of(generic.getActualTypeArguments())
                                .map(argument -> generic.getRawType().equals(Request.Lookup.class)
                                        ? new OptionalOf(argument)
                                        : argument)
                        : Stream.empty())
                .findFirst()
                .orElseThrow();
    }

    private record OptionalOf(Type content) implements ParameterizedType {
        @Override
        public Type[] getActualTypeArguments() {
            return new Type[] {content};
        }

        @Override
        public Type getRawType() {
            return Optional.class;
        }

        @Override
        public Type getOwnerType() {
            return null;
        }
    }

    Object of(Type type) {
        return of(type, String.class);
    }

    private Object of(Type type, Type variable) {
        if (type instanceof TypeVariable<?>) {
            return of(variable);
        }
        if (!(type instanceof ParameterizedType generic)) {
            return ofClass((Class<?>) type);
        }
        Type[] arguments = generic.getActualTypeArguments();
        Class<?> raw = (Class<?>) generic.getRawType();
        if (raw.isRecord()) {
            return ofRecord(raw, arguments[0]);
        }
        List<Object> some = Stream.generate(() -> of(arguments[0], variable))
                .limit(random.nextInt(3))
                .toList();
        return switch (raw.getSimpleName()) {
            case "List" -> some;
            case "Set" -> Set.copyOf(some);
            case "Optional" -> some.stream().findFirst();
            case "Map" -> some.stream().distinct().collect(Collectors.toMap(key -> key, _ -> of(arguments[1])));
            default -> throw new AssertionError("no sample of " + type);
        };
    }

    private Object ofClass(Class<?> type) {
        return switch (type.getSimpleName()) {
            case "boolean", "Boolean" -> random.nextBoolean();
            case "int", "Integer" -> random.nextInt(1, 200);
            case "long", "Long" -> random.nextLong(1, 1L << 40);
            case "String" -> "text" + random.nextInt(100);
            case "Bytes" -> Bytes.utf8("b" + random.nextInt(100));
            case "Instant" -> Instant.ofEpochMilli(random.nextLong(1L << 41));
            case "Duration" -> Duration.ofSeconds(random.nextInt(1, 86_400));
            case "OptionalLong" -> random.nextBoolean() ? OptionalLong.empty() : OptionalLong.of(random.nextInt(1000));
            case "BlobId" ->
                new Reservation((TabletId) of(TabletId.class), (Position) of(Position.class))
                        .blob(random.nextInt(9), random.nextInt(1, 5000));
            case "Grant" ->
                type == Grant.class
                        ? new Grant(Grant.Grantee.USER, new UserId("u"), Grant.Right.READ)
                        : ofRecord(type, type);
            default ->
                type.isEnum()
                        ? pick(type.getEnumConstants())
                        : type.isSealed() ? of(pick(type.getPermittedSubclasses())) : ofRecord(type, type);
        };
    }

    private Object ofRecord(Class<?> type, Type variable) {
        RecordComponent[] components = type.getRecordComponents();
        Object[] values = Stream.of(components)
                .map(component ->
                        component.getAnnotatedType().isAnnotationPresent(Nullable.class) && random.nextBoolean()
                                ? null
                                : of(component.getGenericType(), variable))
                .toArray();
        try {
            return type.getConstructor(
                            Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new))
                    .newInstance(values);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("no sample of " + type, failure);
        }
    }

    private <T> T pick(T[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
