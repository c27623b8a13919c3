package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Contents.CONTENT;
import static io.octavo.cluster.protocol.Contents.OPENED;
import static io.octavo.cluster.protocol.Values.ATTRIBUTES;
import static io.octavo.cluster.protocol.Values.BUCKET_ID;
import static io.octavo.cluster.protocol.Values.CONDITION;
import static io.octavo.cluster.protocol.Values.DIGESTS;
import static io.octavo.cluster.protocol.Values.DONE;
import static io.octavo.cluster.protocol.Values.FIELDS;
import static io.octavo.cluster.protocol.Values.INFO;
import static io.octavo.cluster.protocol.Values.NAME;
import static io.octavo.cluster.protocol.Values.PART;
import static io.octavo.cluster.protocol.Values.QUERY;
import static io.octavo.cluster.protocol.Values.TIME;
import static io.octavo.cluster.protocol.Values.USER_ID;
import static io.octavo.cluster.protocol.Values.VERSION;
import static io.octavo.cluster.protocol.Values.VERSION_ID;
import static io.octavo.cluster.protocol.Values.stretchOf;
import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.COUNT;
import static io.octavo.cluster.wire.Format.FLAG;
import static io.octavo.cluster.wire.Format.NUMBER;
import static io.octavo.cluster.wire.Format.TEXT;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.keyed.ExpiryRequests;
import io.octavo.cluster.keyed.ExpiryRequests.Candidate;
import io.octavo.cluster.keyed.ExpiryRequests.Expire;
import io.octavo.cluster.keyed.ExpiryRequests.FindDue;
import io.octavo.cluster.keyed.ObjectRequests.Amend;
import io.octavo.cluster.keyed.ObjectRequests.Delete;
import io.octavo.cluster.keyed.ObjectRequests.Head;
import io.octavo.cluster.keyed.ObjectRequests.ListPage;
import io.octavo.cluster.keyed.ObjectRequests.ListVersions;
import io.octavo.cluster.keyed.ObjectRequests.Open;
import io.octavo.cluster.keyed.ObjectRequests.OpenObject;
import io.octavo.cluster.keyed.ObjectRequests.Parts;
import io.octavo.cluster.keyed.ObjectRequests.Put;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.lock.Retention;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import io.octavo.cluster.wire.Variant;
import java.time.Duration;
import java.util.List;

/** The requests about objects and their versions: codes 32 to 63. */
final class ObjectKinds {
    static final Format<ObjectSummary> SUMMARY = Records.of(
            ObjectSummary::new,
            TEXT.field(ObjectSummary::key),
            FLAG.field(ObjectSummary::latest),
            VERSION.field(ObjectSummary::version),
            NUMBER.field(ObjectSummary::size),
            TIME.field(ObjectSummary::modified),
            DIGESTS.field(ObjectSummary::digests),
            USER_ID.field(ObjectSummary::owner));
    private static final Format<OpenObject> OPEN_OBJECT =
            Records.of(OpenObject::new, INFO.field(OpenObject::info), OPENED.field(OpenObject::content));
    private static final Format<Grant> GRANT = new Format<>(Grant::encode, Grant::decode);
    private static final Format<Retention> RETENTION = Records.of(
            Retention::new, Format.of(Retention.Mode.class).field(Retention::mode), TIME.field(Retention::until));
    private static final Format<Amendment> AMENDMENT = Variant.oneOf(
            Amendment.class,
            List.of(
                    new Variant<>(
                            0,
                            Amendment.SetTags.class,
                            Records.of(Amendment.SetTags::new, FIELDS.field(Amendment.SetTags::tags))),
                    new Variant<>(
                            1,
                            Amendment.SetGrants.class,
                            Records.of(Amendment.SetGrants::new, GRANT.list().orNull(Amendment.SetGrants::grants))),
                    new Variant<>(
                            2,
                            Amendment.SetRetention.class,
                            Records.of(
                                    Amendment.SetRetention::new,
                                    RETENTION.orNull(Amendment.SetRetention::retention),
                                    FLAG.field(Amendment.SetRetention::bypassGovernance))),
                    new Variant<>(
                            3,
                            Amendment.SetLegalHold.class,
                            Records.of(
                                    Amendment.SetLegalHold::new,
                                    Format.of(Lock.LegalHold.class).field(Amendment.SetLegalHold::legalHold)))));
    private static final Format<Deletion> DELETION = Records.of(
            Deletion::new,
            TEXT.field(Deletion::key),
            VERSION_ID.orNull(Deletion::version),
            CONDITION.field(Deletion::condition),
            FLAG.field(Deletion::bypassGovernance),
            USER_ID.field(Deletion::caller));
    private static final Format<Deletion.Outcome> DELETED = Variant.oneOf(
            Deletion.Outcome.class,
            List.of(
                    new Variant<>(
                            0,
                            Deletion.Done.class,
                            Records.of(Deletion.Done::new, VERSION.orNull(Deletion.Done::version))),
                    new Variant<>(
                            1,
                            Deletion.Refused.class,
                            Records.of(
                                    Deletion.Refused::new,
                                    Format.of(Refusal.class).field(Deletion.Refused::refusal)))));
    private static final Format<Lifecycle> LIFECYCLE = Records.of(Lifecycle::decode, BYTES.field(Lifecycle::encode));
    private static final Format<Days> DAYS = Records.of(
            millis -> new Days(Duration.ofMillis(millis)),
            NUMBER.field(days -> days.length().toMillis()));
    private static final Format<Candidate> CANDIDATE =
            Records.of(Candidate::new, TEXT.field(Candidate::key), VERSION_ID.field(Candidate::version));
    private static final Format<ExpiryRequests.Page> DUE = Records.of(
            ExpiryRequests.Page::new,
            CANDIDATE.list().field(ExpiryRequests.Page::candidates),
            COUNT.field(ExpiryRequests.Page::seen),
            BYTES.orNull(ExpiryRequests.Page::next));

    static final Format<Put> PUT = Records.of(
            Put::new,
            NAME.field(Put::name),
            CONTENT.field(Put::content),
            ATTRIBUTES.field(Put::attributes),
            DIGESTS.field(Put::digests),
            CONDITION.field(Put::condition));

    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(32, Put.class, PUT, INFO),
            new Kind<>(
                    33,
                    Head.class,
                    Records.of(Head::new, NAME.field(Head::name), VERSION_ID.orNull(Head::version)),
                    INFO.optional()),
            new Kind<>(
                    34,
                    Open.class,
                    Records.of(Open::new, NAME.field(Open::name), VERSION_ID.orNull(Open::version)),
                    OPEN_OBJECT.optional()),
            new Kind<>(
                    35,
                    Parts.class,
                    Records.of(Parts::new, NAME.field(Parts::name), INFO.field(Parts::object)),
                    PART.list()),
            new Kind<>(
                    36,
                    Amend.class,
                    Records.of(
                            Amend::new,
                            NAME.field(Amend::name),
                            INFO.field(Amend::seen),
                            AMENDMENT.field(Amend::amendment)),
                    DONE),
            new Kind<>(
                    37,
                    Delete.class,
                    Records.of(
                            Delete::new,
                            BUCKET_ID.field(Delete::bucket),
                            DELETION.list().field(Delete::deletions)),
                    DELETED.optional().list()),
            new Kind<>(
                    38,
                    ListPage.class,
                    Records.of(ListPage::new, BYTES.field(ListPage::point), QUERY.field(ListPage::query)),
                    stretchOf(SUMMARY)),
            new Kind<>(
                    39,
                    ListVersions.class,
                    Records.of(
                            ListVersions::new,
                            BYTES.field(ListVersions::point),
                            QUERY.field(ListVersions::query),
                            VERSION_ID.orNull(ListVersions::afterVersion)),
                    stretchOf(SUMMARY)),
            new Kind<>(
                    40,
                    FindDue.class,
                    Records.of(
                            FindDue::new,
                            BUCKET_ID.field(FindDue::bucket),
                            LIFECYCLE.field(FindDue::lifecycle),
                            DAYS.field(FindDue::days),
                            TIME.field(FindDue::now),
                            TEXT.field(FindDue::prefix),
                            BYTES.orNull(FindDue::from)),
                    DUE),
            new Kind<>(
                    41,
                    Expire.class,
                    Records.of(
                            Expire::new,
                            BUCKET_ID.field(Expire::bucket),
                            USER_ID.field(Expire::owner),
                            LIFECYCLE.field(Expire::lifecycle),
                            DAYS.field(Expire::days),
                            CANDIDATE.list().field(Expire::candidates)),
                    CANDIDATE.list()));

    private ObjectKinds() {}
}
