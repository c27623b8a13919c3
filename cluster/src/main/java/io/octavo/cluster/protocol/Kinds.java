package io.octavo.cluster.protocol;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.request.Request;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.FormatException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every kind of request. */
public final class Kinds {
    static final List<Kind<?, ?>> ALL = Stream.of(
                    SystemKinds.ALL,
                    ObjectKinds.ALL,
                    UploadKinds.ALL,
                    DecreeKinds.ALL,
                    UpkeepKinds.ALL,
                    TreeKinds.ALL,
                    AppendKinds.ALL,
                    ChunkKinds.ALL,
                    MigrationKinds.ALL)
            .flatMap(List::stream)
            .toList();

    private static final Map<Integer, Kind<?, ?>> BY_CODE =
            ALL.stream().collect(Collectors.toUnmodifiableMap(Kind::code, kind -> kind));
    private static final Map<Class<?>, Kind<?, ?>> BY_TYPE =
            ALL.stream().collect(Collectors.toUnmodifiableMap(Kind::type, kind -> kind));

    public static final Format<Request<?>> REQUEST =
            new Format<>((request, out) -> of(request).write(request, out), Kinds::read);

    private Kinds() {}

    /** The cast is safe because a kind ties its class of requests to their answer. */
    @SuppressWarnings("unchecked")
    public static <R> Format<R> answerOf(Request<R> request) {
        return (Format<R>) of(request).answer();
    }

    private static Kind<?, ?> of(Request<?> request) {
        return requireNonNull(BY_TYPE.get(request.getClass()), () -> request.getClass() + " has no format");
    }

    private static Request<?> read(Decoder in) {
        int code = in.count();
        Kind<?, ?> kind = BY_CODE.get(code);
        if (kind == null) {
            throw new FormatException("a request of kind " + code + " is not known here; upgrade this node");
        }
        return kind.question().read(in);
    }
}
