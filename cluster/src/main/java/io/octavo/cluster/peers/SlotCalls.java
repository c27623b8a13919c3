package io.octavo.cluster.peers;

import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Call.Lane;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDiskId;
import java.util.List;

/** The calls by which a node uses another's disks. */
final class SlotCalls {
    /**
     * The VDisk that a call is for.
     *
     * @param epoch that of the caller's map, which the disk's node waits for if it has not heard of the VDisk
     */
    record Place(long epoch, SlotId slot, VDiskId id) {}

    /** A question to a VDisk. */
    record To<T>(Place place, T question) {}

    record Put(BlobId part, Bytes data, int writerGeneration) {}

    record Get(BlobId part, int offset, int length) {}

    record Range(BlobId from, BlobId to, int limit) {}

    record Create(long opening, boolean rebuilding) {}

    record Healed(long opening, Doubt doubt) {}

    private static final Format<BlobId> BLOB = new Format<>(BlobId::encode, BlobId::decode);

    private static final Format<Marks.Fence> A_FENCE = new Format<>(
            (fence, out) -> out.varint(fence.tablet().value()).u32(fence.generation()),
            in -> new Marks.Fence(new TabletId(in.varint()), in.u32()));

    private static final Format<Marks.Barrier> A_BARRIER = new Format<>(
            (barrier, out) -> barrier.position()
                    .encode(out.varint(barrier.tablet().value())
                            .u8(barrier.channel().number())),
            in -> new Marks.Barrier(new TabletId(in.varint()), new Channel(in.u8()), Position.decode(in)));

    private static final Format<Put> A_PUT = new Format<>(
            (put, out) -> {
                put.part.encode(out);
                out.u32(put.writerGeneration).bytes(put.data);
            },
            in -> {
                BlobId part = BlobId.decode(in);
                int writerGeneration = in.u32();
                return new Put(part, in.bytes(), writerGeneration);
            });

    private static final Format<Get> A_GET = new Format<>(
            (get, out) -> {
                get.part.encode(out);
                out.varint(get.offset).varint(get.length);
            },
            in -> new Get(BlobId.decode(in), in.count(), in.count()));

    private static final Format<PartAnswer> ANSWER = new Format<>(
            (answer, out) -> {
                switch (answer) {
                    case PartAnswer.Present(Bytes data) -> out.u8(1).bytes(data);
                    case PartAnswer.NeverHad _ -> out.u8(2);
                    case PartAnswer.Unknown(String reason) -> out.u8(3).string(reason);
                }
            },
            in -> switch (in.u8()) {
                case 1 -> new PartAnswer.Present(in.bytes());
                case 2 -> new PartAnswer.NeverHad();
                case 3 -> new PartAnswer.Unknown(in.string());
                default -> throw new FormatException("a disk gives an unknown kind of answer");
            });

    static final Call<To<Create>, Nothing> CREATE = change(
            38,
            "create a slot",
            Lane.REQUESTS,
            new Format<>(
                    (create, out) -> out.u64(create.opening).flag(create.rebuilding),
                    in -> new Create(in.u64(), in.flag())));

    static final Call<To<Healed>, Nothing> MARK_HEALED = change(
            39,
            "mark a slot as healed",
            Lane.REQUESTS,
            new Format<>(
                    (healed, out) -> PulseFormat.DOUBT.write(healed.doubt, out.u64(healed.opening)),
                    in -> new Healed(in.u64(), PulseFormat.DOUBT.read(in))));

    static final Call<To<Put>, Nothing> PUT = change(40, "put a part", Lane.REQUESTS, A_PUT);
    static final Call<To<Put>, Nothing> PUT_LARGE = change(41, "put a large part", Lane.BULK, A_PUT);
    static final Call<To<Get>, PartAnswer> GET = new Call<>(42, "get a part", Lane.REQUESTS, to(A_GET), ANSWER);
    static final Call<To<Get>, PartAnswer> GET_LARGE = new Call<>(43, "get a large part", Lane.BULK, to(A_GET), ANSWER);

    static final Call<To<Range>, Inventory> LIST = new Call<>(
            44,
            "list parts",
            Lane.REQUESTS,
            to(new Format<>(
                    (range, out) -> {
                        range.from.encode(out);
                        range.to.encode(out);
                        out.varint(range.limit);
                    },
                    in -> new Range(BlobId.decode(in), BlobId.decode(in), in.count()))),
            new Format<>(
                    (page, out) -> out.list(page.parts(), BlobId::encode)
                            .flag(page.more())
                            .flag(page.certain()),
                    in -> new Inventory(in.list(BlobId::decode), in.flag(), in.flag())));

    static final Call<To<Marks.Fence>, Nothing> FENCE = change(45, "fence", Lane.REQUESTS, A_FENCE);
    static final Call<To<Marks.Barrier>, Nothing> RAISE = change(46, "raise a barrier", Lane.REQUESTS, A_BARRIER);
    static final Call<To<List<BlobId>>, Nothing> DELETE = change(47, "delete parts", Lane.REQUESTS, BLOB.list());

    static final Call<To<Nothing>, Marks> MARKS = new Call<>(
            48,
            "read marks",
            Lane.REQUESTS,
            to(Format.NOTHING),
            new Format<>(
                    (marks, out) -> out.list(marks.fences(), A_FENCE::write).list(marks.barriers(), A_BARRIER::write),
                    in -> new Marks(in.list(A_FENCE::read), in.list(A_BARRIER::read))));

    private SlotCalls() {}

    private static <T> Call<To<T>, Nothing> change(int code, String name, Lane lane, Format<T> question) {
        return new Call<>(code, name, lane, to(question), Format.NOTHING);
    }

    private static <T> Format<To<T>> to(Format<T> question) {
        return new Format<>(
                (to, out) -> {
                    VDiskId id = to.place.id;
                    to.place.slot.disk().encode(out.varint(to.place.epoch));
                    out.varint(to.place.slot.number())
                            .varint(id.group().value())
                            .varint(id.groupGeneration());
                    out.varint(id.failRealm()).varint(id.failDomain()).varint(id.index());
                    question.write(to.question, out);
                },
                in -> new To<>(
                        new Place(
                                in.varint(),
                                new SlotId(DiskId.decode(in), in.count()),
                                new VDiskId(new GroupId(in.count()), in.count(), in.count(), in.count(), in.count())),
                        question.read(in)));
    }
}
