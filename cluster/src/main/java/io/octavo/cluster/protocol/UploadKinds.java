package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Contents.BLOB;
import static io.octavo.cluster.protocol.Contents.CONTENT;
import static io.octavo.cluster.protocol.Contents.POSITION;
import static io.octavo.cluster.protocol.Contents.RESERVATION;
import static io.octavo.cluster.protocol.Contents.SEQUENCE;
import static io.octavo.cluster.protocol.Contents.SERIAL;
import static io.octavo.cluster.protocol.Contents.SLICE;
import static io.octavo.cluster.protocol.Contents.TABLET;
import static io.octavo.cluster.protocol.Values.ATTRIBUTES;
import static io.octavo.cluster.protocol.Values.CONDITION;
import static io.octavo.cluster.protocol.Values.DIGESTS;
import static io.octavo.cluster.protocol.Values.DONE;
import static io.octavo.cluster.protocol.Values.FIELDS;
import static io.octavo.cluster.protocol.Values.INFO;
import static io.octavo.cluster.protocol.Values.NAME;
import static io.octavo.cluster.protocol.Values.PART;
import static io.octavo.cluster.protocol.Values.QUERY;
import static io.octavo.cluster.protocol.Values.stretchOf;
import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.COUNT;
import static io.octavo.cluster.wire.Format.FLAG;
import static io.octavo.cluster.wire.Format.NUMBER;
import static io.octavo.cluster.wire.Format.TEXT;

import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.keyed.UploadRequests.Abort;
import io.octavo.cluster.keyed.UploadRequests.Asked;
import io.octavo.cluster.keyed.UploadRequests.Begin;
import io.octavo.cluster.keyed.UploadRequests.Complete;
import io.octavo.cluster.keyed.UploadRequests.Get;
import io.octavo.cluster.keyed.UploadRequests.ListPage;
import io.octavo.cluster.keyed.UploadRequests.Parts;
import io.octavo.cluster.keyed.UploadRequests.Purge;
import io.octavo.cluster.keyed.UploadRequests.PutPart;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.request.ContentRequests.Abandon;
import io.octavo.cluster.request.ContentRequests.Release;
import io.octavo.cluster.request.ContentRequests.Renew;
import io.octavo.cluster.request.ContentRequests.Reserve;
import io.octavo.cluster.request.ContentRequests.Resolve;
import io.octavo.cluster.span.Resolved;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import java.util.List;

/** The requests of multipart uploads, and of all transfers of blobs: codes 64 to 95. */
final class UploadKinds {
    private static final Format<Upload> UPLOAD = new Format<>(Upload::encode, Upload::decode);
    private static final Format<ChecksumPlan> PLAN = Records.of(
            ChecksumPlan::new,
            Format.of(ChecksumAlgorithm.class).field(ChecksumPlan::algorithm),
            FLAG.field(ChecksumPlan::composite));
    private static final Format<Resolved> RESOLVED =
            Records.of(Resolved::new, SERIAL.field(Resolved::hold), SLICE.list().field(Resolved::slices));

    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(
                    64,
                    Begin.class,
                    Records.of(
                            Begin::new,
                            NAME.field(Begin::name),
                            TEXT.field(Begin::uploadId),
                            ATTRIBUTES.field(Begin::attributes),
                            PLAN.orNull(Begin::checksum),
                            FIELDS.field(Begin::asked)),
                    UPLOAD),
            new Kind<>(65, Get.class, Records.of(Get::new, NAME.field(Get::name), TEXT.field(Get::uploadId)), UPLOAD),
            new Kind<>(
                    66,
                    Asked.class,
                    Records.of(Asked::new, NAME.field(Asked::name), TEXT.field(Asked::uploadId)),
                    FIELDS),
            new Kind<>(
                    67,
                    PutPart.class,
                    Records.of(
                            PutPart::new,
                            NAME.field(PutPart::name),
                            TEXT.field(PutPart::uploadId),
                            COUNT.field(PutPart::number),
                            CONTENT.field(PutPart::content),
                            DIGESTS.field(PutPart::digests)),
                    PART),
            new Kind<>(
                    68,
                    Parts.class,
                    Records.of(
                            Parts::new,
                            NAME.field(Parts::name),
                            TEXT.field(Parts::uploadId),
                            COUNT.field(Parts::after),
                            COUNT.field(Parts::limit)),
                    PART.list()),
            new Kind<>(
                    69,
                    Complete.class,
                    Records.of(
                            Complete::new,
                            NAME.field(Complete::name),
                            TEXT.field(Complete::uploadId),
                            PART.list().field(Complete::parts),
                            DIGESTS.field(Complete::digests),
                            CONDITION.field(Complete::condition)),
                    INFO),
            new Kind<>(
                    70,
                    Abort.class,
                    Records.of(Abort::new, NAME.field(Abort::name), TEXT.field(Abort::uploadId)),
                    DONE),
            new Kind<>(71, Purge.class, Records.of(Purge::new, BYTES.field(Purge::point)), BYTES.optional()),
            new Kind<>(
                    72,
                    ListPage.class,
                    Records.of(
                            ListPage::new,
                            BYTES.field(ListPage::point),
                            QUERY.field(ListPage::query),
                            TEXT.orNull(ListPage::afterUploadId)),
                    stretchOf(UPLOAD)),
            new Kind<>(73, Reserve.class, Records.of(Reserve::new, NAME.field(Reserve::name)), RESERVATION),
            new Kind<>(
                    74,
                    Abandon.class,
                    Records.of(
                            Abandon::new,
                            RESERVATION.field(Abandon::reservation),
                            BLOB.list().field(Abandon::written)),
                    DONE),
            new Kind<>(
                    75,
                    Resolve.class,
                    Records.of(
                            Resolve::new,
                            NAME.field(Resolve::name),
                            SERIAL.field(Resolve::hold),
                            SEQUENCE.field(Resolve::sequence),
                            NUMBER.field(Resolve::from),
                            NUMBER.field(Resolve::to)),
                    RESOLVED),
            new Kind<>(76, Release.class, Records.of(Release::new, SERIAL.field(Release::hold)), DONE),
            new Kind<>(
                    77,
                    Renew.class,
                    Records.of(
                            Renew::new,
                            TABLET.field(Renew::tablet),
                            POSITION.list().field(Renew::reservations),
                            SERIAL.list().field(Renew::holds)),
                    DONE));

    private UploadKinds() {}
}
