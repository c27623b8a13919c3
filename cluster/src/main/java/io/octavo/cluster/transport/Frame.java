package io.octavo.cluster.transport;

import io.octavo.cluster.wire.Call;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.Arrays;

/** What travels on a connection. A frame is written as its {@link #head} and then its {@link #body}, uncopied. */
sealed interface Frame {
    int BODY_BYTES_MAX = 64 * Limits.MIB;

    /** What may follow the length: the kind, id and code of a question, and the largest body. */
    int BYTES_MAX = 13 + BODY_BYTES_MAX;

    /** The first frame of each side, with the versions that it speaks. A later version may add fields. */
    record Greeting(int oldest, int newest, Call.Lane lane) implements Frame {
        static Greeting ours(Call.Lane lane) {
            return new Greeting(1, 1, lane);
        }

        boolean overlaps(Greeting other) {
            return Math.max(oldest, other.oldest) <= Math.min(newest, other.newest);
        }
    }

    /** A sign of life from a side that has nothing else to send. It is not answered. */
    record Ping() implements Frame {}

    record Question(long id, int code, Bytes body) implements Frame {}

    record Answer(long id, Bytes body) implements Frame {}

    record Failure(long id, Fault fault, String message) implements Frame {
        static Failure of(long id, Throwable failure) {
            return new Failure(
                    id,
                    failure instanceof StorageException known ? known.fault() : Fault.UNAVAILABLE,
                    String.valueOf(failure.getMessage()));
        }
    }

    default Bytes body() {
        return Bytes.EMPTY;
    }

    /** The length, and all else that comes before the body. */
    default Bytes head() {
        Encoder out = new Encoder();
        Bytes fields = (switch (this) {
                    case Greeting(int oldest, int newest, Call.Lane lane) ->
                        out.u8(0).u8(oldest).u8(newest).string(lane.name());
                    case Ping _ -> out.u8(1);
                    case Question(long id, int code, Bytes _) ->
                        out.u8(2).u64(id).u32(code);
                    case Answer(long id, Bytes _) -> out.u8(3).u64(id);
                    case Failure(long id, Fault fault, String message) ->
                        out.u8(4).u64(id).string(fault.name()).string(message);
                })
                .finish();
        return new Encoder(Integer.BYTES + fields.length())
                .u32(fields.length() + body().length())
                .raw(fields)
                .finish();
    }

    /** Reads what follows the length. */
    static Frame decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        int kind = in.u8();
        Frame frame = switch (kind) {
            case 0 -> new Greeting(in.u8(), in.u8(), named(in.string(), Call.Lane.REQUESTS));
            case 1 -> new Ping();
            case 2 -> new Question(in.u64(), in.u32(), in.raw(in.remaining()));
            case 3 -> new Answer(in.u64(), in.raw(in.remaining()));
            case 4 -> new Failure(in.u64(), named(in.string(), Fault.UNAVAILABLE), in.string());
            default -> throw new FormatException("a frame is of kind " + kind);
        };
        if (!(frame instanceof Greeting)) {
            in.expectEnd();
        }
        return frame;
    }

    /** A later release may know more lanes and faults. */
    private static <E extends Enum<E>> E named(String name, E otherwise) {
        return Arrays.stream(otherwise.getDeclaringClass().getEnumConstants())
                .filter(known -> known.name().equals(name))
                .findAny()
                .orElse(otherwise);
    }
}
