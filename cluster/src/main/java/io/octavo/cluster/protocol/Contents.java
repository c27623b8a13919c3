package io.octavo.cluster.protocol;

import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.COUNT;
import static io.octavo.cluster.wire.Format.NUMBER;

import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import io.octavo.cluster.wire.Variant;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import java.util.List;

/** The formats of what says where bytes are. */
public final class Contents {
    public static final Format<TabletId> TABLET = Records.of(TabletId::new, NUMBER.field(TabletId::value));

    static final Format<Position> POSITION = new Format<>(Position::encode, Position::decode);
    static final Format<BlobId> BLOB_ID = new Format<>(BlobId::encode, BlobId::decode);
    static final Format<BlobRef> BLOB = new Format<>(BlobRef::encode, BlobRef::decode);
    static final Format<Serial> SERIAL = new Format<>(Serial::encode, Serial::decode);
    static final Format<Reservation> RESERVATION =
            Records.of(Reservation::new, TABLET.field(Reservation::tablet), POSITION.field(Reservation::position));
    static final Format<Span.Sequence> SEQUENCE =
            Records.of(Span.Sequence::new, SERIAL.field(Span.Sequence::id), NUMBER.field(Span.Sequence::length));
    static final Format<Slice.Stored> STORED = Records.of(
            Slice.Stored::new,
            BLOB.field(Slice.Stored::blob),
            COUNT.field(Slice.Stored::offset),
            COUNT.field(Slice.Stored::length));
    static final Format<Slice> SLICE = Variant.oneOf(
            Slice.class,
            List.of(
                    new Variant<>(
                            0,
                            Slice.InMemory.class,
                            Records.of(Slice.InMemory::new, BYTES.field(Slice.InMemory::bytes))),
                    new Variant<>(1, Slice.Stored.class, STORED)));
    static final Format<NewContent> CONTENT = Variant.oneOf(
            NewContent.class,
            List.of(
                    new Variant<>(
                            0,
                            NewContent.Small.class,
                            Records.of(NewContent.Small::new, BYTES.field(NewContent.Small::bytes))),
                    new Variant<>(
                            1,
                            NewContent.InBlobs.class,
                            Records.of(
                                    NewContent.InBlobs::new,
                                    RESERVATION.field(NewContent.InBlobs::reservation),
                                    STORED.list().field(NewContent.InBlobs::slices)))));
    static final Format<Opened> OPENED = Records.of(
            Opened::new,
            SLICE.list().field(Opened::slices),
            SEQUENCE.orNull(Opened::sequence),
            SERIAL.orNull(Opened::hold));

    private Contents() {}
}
