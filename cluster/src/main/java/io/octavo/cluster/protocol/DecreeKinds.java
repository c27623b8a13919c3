package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Contents.TABLET;
import static io.octavo.cluster.protocol.Values.BUCKET_ID;
import static io.octavo.cluster.protocol.Values.DONE;
import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.FLAG;
import static io.octavo.cluster.wire.Format.NUMBER;
import static io.octavo.cluster.wire.Format.TEXT;

import io.octavo.cluster.decree.AuthorityRequests.Amend;
import io.octavo.cluster.decree.AuthorityRequests.BeginClosing;
import io.octavo.cluster.decree.AuthorityRequests.BeginRound;
import io.octavo.cluster.decree.AuthorityRequests.Conclude;
import io.octavo.cluster.decree.AuthorityRequests.Finish;
import io.octavo.cluster.decree.AuthorityRequests.ListUnfinished;
import io.octavo.cluster.decree.AuthorityRequests.Read;
import io.octavo.cluster.decree.Ruling;
import io.octavo.cluster.decree.Share;
import io.octavo.cluster.decree.ShareRequests.Grant;
import io.octavo.cluster.decree.ShareRequests.Spread;
import io.octavo.cluster.decree.ShareRequests.Survey;
import io.octavo.cluster.decree.Unfinished;
import io.octavo.cluster.lock.DefaultRetention;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.usage.Decree;
import io.octavo.cluster.version.RuleChange;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import io.octavo.cluster.wire.Variant;
import io.octavo.storage.bytes.Decoder;
import java.util.List;
import java.util.OptionalLong;

/** The requests about the rules and the usage of a bucket: codes 96 to 127. */
final class DecreeKinds {
    private static final Format<Decree> DECREE = new Format<>(Decree::encode, Decree::decode);
    private static final Format<KeyRange> RANGE = new Format<>(KeyRange::encode, KeyRange::decode);
    private static final Format<DefaultRetention> DEFAULT_RETENTION =
            new Format<>(DefaultRetention::encode, DefaultRetention::decode);
    private static final Format<OptionalLong> QUOTA = new Format<>(
            (quota, out) -> out.list(quota.stream().boxed().toList(), NUMBER.writer()),
            in -> in.list(Decoder::varint).stream().mapToLong(Long::longValue).findFirst());
    private static final Format<Share> SHARE = Records.of(
            Share::new,
            RANGE.field(Share::range),
            DECREE.field(Share::decree),
            NUMBER.field(Share::versions),
            NUMBER.field(Share::bytes));
    private static final Format<Unfinished> UNFINISHED = Records.of(
            Unfinished::new,
            BUCKET_ID.field(Unfinished::bucket),
            TEXT.field(Unfinished::name),
            NUMBER.field(Unfinished::version));
    private static final Format<Ruling> RULING =
            Records.of(Ruling::new, DECREE.field(Ruling::decree), UNFINISHED.orNull(Ruling::unfinished));
    private static final Format<RuleChange> RULE = Variant.oneOf(
            RuleChange.class,
            List.of(
                    new Variant<>(
                            0,
                            RuleChange.SetVersioning.class,
                            Records.of(RuleChange.SetVersioning::new, FLAG.field(RuleChange.SetVersioning::enabled))),
                    new Variant<>(
                            1,
                            RuleChange.EnableLock.class,
                            Records.of(
                                    RuleChange.EnableLock::new,
                                    DEFAULT_RETENTION.orNull(RuleChange.EnableLock::defaultRetention))),
                    new Variant<>(
                            2,
                            RuleChange.SetQuota.class,
                            Records.of(RuleChange.SetQuota::new, QUOTA.field(RuleChange.SetQuota::bytes))),
                    new Variant<>(
                            3,
                            RuleChange.SetVerified.class,
                            Records.of(RuleChange.SetVerified::new, FLAG.field(RuleChange.SetVerified::verified))),
                    new Variant<>(
                            7,
                            RuleChange.SetOrigin.class,
                            Records.of(
                                    RuleChange.SetOrigin::new,
                                    MigrationKinds.ORIGIN.orNull(RuleChange.SetOrigin::origin)))));

    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(96, Survey.class, Records.of(Survey::new, BYTES.field(Survey::point)), SHARE),
            new Kind<>(
                    97,
                    Spread.class,
                    Records.of(Spread::new, BYTES.field(Spread::point), DECREE.field(Spread::decree)),
                    SHARE),
            new Kind<>(
                    98,
                    Grant.class,
                    Records.of(Grant::new, SHARE.field(Grant::seen), NUMBER.field(Grant::allowance)),
                    DONE),
            new Kind<>(99, Read.class, Records.of(Read::new, BUCKET_ID.field(Read::bucket)), RULING),
            new Kind<>(
                    100,
                    Amend.class,
                    Records.of(Amend::new, BUCKET_ID.field(Amend::bucket), RULE.field(Amend::rule)),
                    RULING),
            new Kind<>(101, BeginRound.class, Records.of(BeginRound::new, BUCKET_ID.field(BeginRound::bucket)), RULING),
            new Kind<>(
                    102,
                    BeginClosing.class,
                    Records.of(
                            BeginClosing::new, BUCKET_ID.field(BeginClosing::bucket), TEXT.field(BeginClosing::name)),
                    RULING),
            new Kind<>(
                    103,
                    Conclude.class,
                    Records.of(
                            Conclude::new,
                            BUCKET_ID.field(Conclude::bucket),
                            TEXT.field(Conclude::name),
                            NUMBER.field(Conclude::version),
                            FLAG.field(Conclude::allEmpty)),
                    RULING),
            new Kind<>(
                    104,
                    Finish.class,
                    Records.of(Finish::new, BUCKET_ID.field(Finish::bucket), NUMBER.field(Finish::version)),
                    DONE),
            new Kind<>(
                    105,
                    ListUnfinished.class,
                    Records.of(ListUnfinished::new, TABLET.field(ListUnfinished::tablet)),
                    UNFINISHED.list()));

    private DecreeKinds() {}
}
