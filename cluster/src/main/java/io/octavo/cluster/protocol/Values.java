package io.octavo.cluster.protocol;

import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.COUNT;
import static io.octavo.cluster.wire.Format.FLAG;
import static io.octavo.cluster.wire.Format.NUMBER;
import static io.octavo.cluster.wire.Format.TEXT;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.keyed.Stretch;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import io.octavo.cluster.wire.Variant;
import java.time.Instant;
import java.util.List;

/** The formats of what names and describes objects. A value that is also stored is sent as it is stored. */
final class Values {
    static final Format<Request.Done> DONE = Records.of(() -> Request.Done.DONE);
    static final Format<Instant> TIME = Records.of(Instant::ofEpochMilli, NUMBER.field(Instant::toEpochMilli));
    static final Format<UserId> USER_ID = Records.of(UserId::new, TEXT.field(UserId::value));
    static final Format<BucketId> BUCKET_ID = Records.of(BucketId::new, NUMBER.field(BucketId::value));
    static final Format<VersionId> VERSION_ID = Records.of(VersionId::new, NUMBER.field(VersionId::stamp));
    static final Format<ObjectName> NAME =
            Records.of(ObjectName::new, BUCKET_ID.field(ObjectName::bucket), TEXT.field(ObjectName::key));
    static final Format<Version> VERSION = Records.of(
            Version::new, NUMBER.field(Version::stamp), FLAG.field(Version::named), FLAG.field(Version::deleteMarker));
    static final Format<Attributes> ATTRIBUTES = new Format<>(Attributes::encode, Attributes::decode);
    static final Format<List<Attributes.Field>> FIELDS =
            new Format<>(Attributes.Field::encode, Attributes.Field::decode).list();
    static final Format<Digests> DIGESTS = new Format<>(Digests::encode, Digests::decode);
    static final Format<ObjectInfo> INFO = new Format<>(ObjectInfo::encode, ObjectInfo::decode);
    static final Format<UploadPart> PART = new Format<>(UploadPart::encode, UploadPart::decode);
    static final Format<ListQuery> QUERY = Records.of(
            ListQuery::new,
            TEXT.field(ListQuery::prefix),
            TEXT.field(ListQuery::delimiter),
            TEXT.field(ListQuery::after),
            COUNT.field(ListQuery::limit));
    static final Format<Condition> CONDITION = Variant.oneOf(
            Condition.class,
            List.of(
                    new Variant<>(0, Condition.None.class, Records.of(Condition.None::new)),
                    new Variant<>(1, Condition.Absent.class, Records.of(Condition.Absent::new)),
                    new Variant<>(
                            2,
                            Condition.Differs.class,
                            Records.of(Condition.Differs::new, TEXT.list().field(Condition.Differs::etags))),
                    new Variant<>(
                            3,
                            Condition.Matches.class,
                            Records.of(Condition.Matches::new, TEXT.list().field(Condition.Matches::etags)))));

    private Values() {}

    static <T> Format<Stretch<T>> stretchOf(Format<T> entry) {
        return Records.of(
                Stretch<T>::new,
                entry.list().field(Stretch<T>::entries),
                TEXT.list().field(Stretch<T>::commonPrefixes),
                TEXT.orNull(Stretch<T>::last),
                FLAG.field(Stretch<T>::truncated),
                BYTES.orNull(Stretch<T>::next));
    }
}
