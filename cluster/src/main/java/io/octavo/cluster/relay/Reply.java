package io.octavo.cluster.relay;

import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.NUMBER;
import static io.octavo.cluster.wire.Format.TEXT;

import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.usage.AllowanceException;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import io.octavo.cluster.wire.Variant;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import org.slf4j.LoggerFactory;

/** What a node says to a {@link Question}. Every failure is a reply, so a call that fails has been interrupted. */
sealed interface Reply {
    static Format<Reply> format() {
        return Variant.oneOf(
                Reply.class,
                List.of(
                        new Variant<>(0, Answered.class, Records.of(Answered::new, BYTES.field(Answered::answer))),
                        new Variant<>(
                                1,
                                Refused.class,
                                Records.of(
                                        Refused::new, Format.of(Refusal.class).field(Refused::refusal))),
                        new Variant<>(
                                2,
                                OverAllowance.class,
                                Records.of(OverAllowance::new, NUMBER.field(OverAllowance::neededBytes))),
                        new Variant<>(3, Misrouted.class, Records.of(Misrouted::new, TEXT.field(Misrouted::message))),
                        new Variant<>(
                                4, Interrupted.class, Records.of(Interrupted::new, TEXT.field(Interrupted::message))),
                        new Variant<>(
                                5,
                                Failed.class,
                                Records.of(
                                        Failed::new,
                                        Format.of(Fault.class).field(Failed::fault),
                                        TEXT.field(Failed::message)))));
    }

    record Answered(Bytes answer) implements Reply {}

    record Refused(Refusal refusal) implements Reply {}

    record OverAllowance(long neededBytes) implements Reply {}

    record Misrouted(String message) implements Reply {}

    record Interrupted(String message) implements Reply {}

    record Failed(Fault fault, String message) implements Reply {}

    static Reply of(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        return switch (failure) {
            case RefusedException refused -> new Refused(refused.refusal());
            case AllowanceException over -> new OverAllowance(over.neededBytes());
            case MisroutedException _ -> new Misrouted(message);
            case InterruptedRequestException _ -> new Interrupted(message);
            case StorageException known -> new Failed(known.fault(), message);
            default -> {
                LoggerFactory.getLogger(Reply.class).error("A request from another node failed", failure);
                yield new Failed(Fault.UNAVAILABLE, "the tablet's node has logged an error");
            }
        };
    }

    /** Returns the answer, or throws what the request threw. */
    default Bytes open() {
        return switch (this) {
            case Answered(Bytes answer) -> answer;
            case Refused(Refusal refusal) -> throw new RefusedException(refusal);
            case OverAllowance(long neededBytes) -> throw new AllowanceException(neededBytes);
            case Misrouted(String message) -> throw new MisroutedException(message);
            case Interrupted(String message) -> throw new InterruptedRequestException(message);
            case Failed(Fault fault, String message) -> throw new StorageException(fault, message);
        };
    }
}
