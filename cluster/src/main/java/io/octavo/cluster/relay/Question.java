package io.octavo.cluster.relay;

import io.octavo.cluster.protocol.Contents;
import io.octavo.cluster.protocol.Kinds;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import io.octavo.cluster.wire.Variant;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.List;

/**
 * A request on its way to another node.
 *
 * @param epoch that of the map by which the sender chose the node
 */
record Question(TabletId tablet, long epoch, Request<?> request) {
    private static final int PLAIN = 0;
    private static final int ATTEMPT = 1;
    private static final int INQUIRY = 2;

    private static final Format<Target> TARGET = Variant.oneOf(
            Target.class,
            List.of(
                    new Variant<>(
                            0,
                            Target.Named.class,
                            Records.of(Target.Named::new, Contents.TABLET.field(Target.Named::tablet))),
                    new Variant<>(
                            1,
                            Target.Point.class,
                            Records.of(Target.Point::new, Format.BYTES.field(Target.Point::point)))));

    static final Format<Question> FORMAT = Records.of(
            Question::new,
            Contents.TABLET.field(Question::tablet),
            Format.NUMBER.field(Question::epoch),
            new Format<Request<?>>(Question::write, Question::read).field(Question::request));

    /** The cast is safe because an inquiry is a request of that answer. */
    @SuppressWarnings("unchecked")
    static <R> Format<R> answerOf(Request<R> request) {
        if (request instanceof Attempt<R> attempt) {
            return Kinds.answerOf(attempt.change());
        }
        return request instanceof Inquiry ? (Format<R>) Format.BYTES.optional() : Kinds.answerOf(request);
    }

    private static void write(Request<?> request, Encoder out) {
        switch (request) {
            case Attempt<?> attempt -> {
                RequestId.FORMAT.write(attempt.id(), out.u8(ATTEMPT));
                Kinds.REQUEST.write(attempt.change(), out);
            }
            case Inquiry inquiry -> {
                RequestId.FORMAT.write(inquiry.id(), out.u8(INQUIRY));
                TARGET.write(inquiry.target(), out);
            }
            default -> Kinds.REQUEST.write(request, out.u8(PLAIN));
        }
    }

    private static Request<?> read(Decoder in) {
        int form = in.u8();
        if (form == PLAIN) {
            return Kinds.REQUEST.read(in);
        }
        RequestId id = RequestId.FORMAT.read(in);
        if (form == ATTEMPT && Kinds.REQUEST.read(in) instanceof Request.Change<?> change) {
            return new Attempt<>(id, change);
        }
        if (form == INQUIRY) {
            return new Inquiry(id, TARGET.read(in));
        }
        throw new FormatException("a request of form " + form + " makes no sense");
    }
}
