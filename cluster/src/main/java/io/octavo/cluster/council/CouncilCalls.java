package io.octavo.cluster.council;

import io.octavo.cluster.council.raft.Delegate;
import io.octavo.cluster.council.raft.Proposal;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.storage.bytes.Decoder;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What the councils of two nodes say to each other, besides the messages of Ratis. */
final class CouncilCalls {
    /** Asks for a node that leads. Fails if the one that is asked knows of none. */
    static final Call<Letter<Nothing>, Contact> FIND_LEADER =
            call(8, "find the leader", Format.NOTHING, Contact.FORMAT);

    static final Call<Letter<Hail>, Confirmation> CONFIRM =
            call(9, "confirm the map", Hail.FORMAT, Confirmation.FORMAT);
    static final Call<Letter<Proposal>, Verdict> PROPOSE = call(10, "change the map", Proposal.FORMAT, Verdict.FORMAT);

    /** Has a voter put a committed map in its labels. The answer tells whether it is there. */
    static final Call<Letter<News>, Mark> KEEP = call(11, "keep the map", News.FORMAT, Mark.FORMAT);

    static final Call<Letter<Notice>, Nothing> ANNOUNCE = call(12, "announce the map", Notice.FORMAT, Format.NOTHING);

    /** Asks the sender of an announcement that does not apply here for what has taken effect since an epoch. */
    static final Call<Letter<Long>, News> CATCH_UP = call(13, "catch up with the map", Format.NUMBER, News.FORMAT);

    static final Call<Letter<Nothing>, Report> SURVEY = call(14, "survey a voter", Format.NOTHING, Report.FORMAT);
    static final Call<Letter<Nothing>, MapCopy> READ_LABELS = call(15, "read the labels", Format.NOTHING, copy());
    static final Call<Letter<Long>, MapCopy> PROMISE = call(16, "promise a reign", Format.NUMBER, copy());
    static final Call<Letter<News>, Nothing> FOUND = call(17, "found a reign", News.FORMAT, Format.NOTHING);

    private CouncilCalls() {}

    /** A question, and whom it is for: an address may pass to another node, which must not vote in the first one's name. */
    record Letter<Q>(UUID store, NodeId addressee, Q question) {}

    /** Where a node is reached. */
    record Contact(NodeId node, String address) {

        static final Format<Contact> FORMAT = new Format<>(
                (contact, out) -> out.varint(contact.node.value()).string(contact.address),
                in -> new Contact(NodeId.decode(in), in.string()));

        static Contact of(NodeEntry node) {
            return new Contact(node.id(), node.address());
        }
    }

    /** A node's sign of life, with the epoch that it has and the delegate that it runs. */
    record Hail(NodeId node, long epoch, @Nullable Delegate delegate) {
        static final Format<Hail> FORMAT = new Format<>(
                (hail, out) ->
                        out.varint(hail.node.value()).varint(hail.epoch).optional(hail.delegate, Delegate::encode),
                in -> new Hail(NodeId.decode(in), in.varint(), in.optional(Delegate::decode)));
    }

    /** The latest map, and whether Ratis counts on the delegate of the node that has asked. */
    record Confirmation(News news, boolean needed) {
        static final Format<Confirmation> FORMAT =
                new Format<>((answer, out) -> News.FORMAT.write(answer.news, out.flag(answer.needed)), in -> {
                    boolean needed = in.flag();
                    return new Confirmation(News.FORMAT.read(in), needed);
                });
    }

    /**
     * What has become of a proposal.
     *
     * @param author the proposal that was applied to the same map, unless the leader cannot tell any more
     * @param crowded whether others have lately lost races, and should be given a turn
     */
    record Verdict(@Nullable Long author, boolean crowded, News news) {
        static final Format<Verdict> FORMAT = new Format<>(
                (verdict, out) -> News.FORMAT.write(
                        verdict.news,
                        out.optional(verdict.author, (id, item) -> item.u64(id)).flag(verdict.crowded)),
                in -> new Verdict(in.optional(Decoder::u64), in.flag(), News.FORMAT.read(in)));
    }

    /** What the labels of a node hold. */
    record Mark(long promised, long reign, long epoch) {
        static final Format<Mark> FORMAT = new Format<>(
                (mark, out) -> out.varint(mark.promised).varint(mark.reign).varint(mark.epoch),
                in -> new Mark(in.varint(), in.varint(), in.varint()));

        boolean isAfter(long otherReign, long otherEpoch) {
            return reign != otherReign ? reign > otherReign : epoch > otherEpoch;
        }
    }

    /** A map that has taken effect, from the leader. */
    record Notice(Contact leader, News news) {
        static final Format<Notice> FORMAT = new Format<>(
                (notice, out) -> {
                    Contact.FORMAT.write(notice.leader, out);
                    News.FORMAT.write(notice.news, out);
                },
                in -> new Notice(Contact.FORMAT.read(in), News.FORMAT.read(in)));
    }

    /**
     * How a voter fares.
     *
     * @param led whether a leader has lately confirmed its map
     * @param seated whether it runs a delegate that votes in the reign that it has promised
     * @param busy whether it is about to
     */
    record Report(NodeId node, Mark mark, boolean led, boolean seated, boolean busy) {
        static final Format<Report> FORMAT = new Format<>(
                (report, out) -> {
                    Mark.FORMAT.write(report.mark, out.varint(report.node.value()));
                    out.flag(report.led).flag(report.seated).flag(report.busy);
                },
                in -> new Report(NodeId.decode(in), Mark.FORMAT.read(in), in.flag(), in.flag(), in.flag()));
    }

    private static Format<MapCopy> copy() {
        return new Format<>((copy, out) -> out.bytes(copy.encode()), in -> MapCopy.decode(in.bytes()));
    }

    private static <Q, R> Call<Letter<Q>, R> call(int code, String name, Format<Q> question, Format<R> answer) {
        Format<Letter<Q>> letter = new Format<>(
                (value, out) -> {
                    out.u64(value.store.getMostSignificantBits()).u64(value.store.getLeastSignificantBits());
                    value.addressee.encode(out);
                    question.write(value.question, out);
                },
                in -> new Letter<>(new UUID(in.u64(), in.u64()), NodeId.decode(in), question.read(in)));
        return new Call<>(code, name, Call.Lane.CONTROL, letter, answer);
    }
}
