package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Contents.CONTENT;
import static io.octavo.cluster.protocol.Contents.TABLET;
import static io.octavo.cluster.protocol.Values.BUCKET_ID;
import static io.octavo.cluster.protocol.Values.DONE;
import static io.octavo.cluster.protocol.Values.INFO;
import static io.octavo.cluster.protocol.Values.NAME;
import static io.octavo.cluster.protocol.Values.PART;
import static io.octavo.cluster.protocol.Values.QUERY;
import static io.octavo.cluster.protocol.Values.VERSION_ID;
import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.FLAG;
import static io.octavo.cluster.wire.Format.NUMBER;
import static io.octavo.cluster.wire.Format.TEXT;

import io.octavo.cluster.keyed.OriginRequests.Adopt;
import io.octavo.cluster.keyed.OriginRequests.Clear;
import io.octavo.cluster.keyed.OriginRequests.ListOwn;
import io.octavo.cluster.keyed.OriginRequests.Look;
import io.octavo.cluster.keyed.OriginRequests.Note;
import io.octavo.cluster.keyed.OriginRequests.Pack;
import io.octavo.cluster.keyed.OriginRequests.Peek;
import io.octavo.cluster.keyed.OriginRequests.Standing;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.MigrationRequests.Cancel;
import io.octavo.cluster.migration.MigrationRequests.ListPending;
import io.octavo.cluster.migration.MigrationRequests.Proceed;
import io.octavo.cluster.migration.MigrationRequests.Read;
import io.octavo.cluster.migration.MigrationRequests.Start;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.version.Origin;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import java.util.List;

/** The requests of templates and clones: codes 224 to 239. */
final class MigrationKinds {
    static final Format<Origin> ORIGIN = new Format<>(Origin::encode, Origin::decode);
    private static final Format<Source> SOURCE = new Format<>(Source::encode, Source::decode);
    private static final Format<Migration> MIGRATION = new Format<>(Migration::encode, Migration::decode);
    private static final Format<Arrival> ARRIVAL =
            Records.of(Arrival::new, INFO.field(Arrival::version), PART.list().field(Arrival::parts));
    private static final Format<Standing> STANDING = Records.of(
            Standing::new,
            FLAG.field(Standing::open),
            ObjectKinds.SUMMARY.orNull(Standing::latest),
            TEXT.orNull(Standing::copiedEtag));

    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(
                    224,
                    Adopt.class,
                    Records.of(
                            Adopt::new,
                            NAME.field(Adopt::name),
                            CONTENT.field(Adopt::content),
                            ORIGIN.field(Adopt::origin),
                            ARRIVAL.field(Adopt::arrival)),
                    INFO),
            new Kind<>(
                    225,
                    Note.class,
                    Records.of(Note::new, NAME.field(Note::name), ORIGIN.field(Note::origin), TEXT.orNull(Note::etag)),
                    DONE),
            new Kind<>(
                    226,
                    Look.class,
                    Records.of(
                            Look::new,
                            BUCKET_ID.field(Look::bucket),
                            TEXT.list().field(Look::keys)),
                    STANDING.list()),
            new Kind<>(
                    227,
                    Peek.class,
                    Records.of(
                            Peek::new,
                            BUCKET_ID.field(Peek::bucket),
                            TEXT.list().field(Peek::prefixes)),
                    FLAG.list()),
            new Kind<>(
                    228,
                    ListOwn.class,
                    Records.of(
                            ListOwn::new,
                            BYTES.field(ListOwn::point),
                            QUERY.field(ListOwn::query),
                            FLAG.field(ListOwn::versions),
                            VERSION_ID.orNull(ListOwn::afterVersion)),
                    Values.stretchOf(ObjectKinds.SUMMARY)),
            new Kind<>(229, Pack.class, Records.of(Pack::new, BYTES.field(Pack::point)), BYTES.optional()),
            new Kind<>(230, Clear.class, Records.of(Clear::new, BYTES.field(Clear::point)), BYTES.optional()),
            new Kind<>(
                    231,
                    Start.class,
                    Records.of(
                            Start::new,
                            BUCKET_ID.field(Start::bucket),
                            TEXT.field(Start::name),
                            SOURCE.field(Start::source),
                            FLAG.field(Start::again)),
                    MIGRATION),
            new Kind<>(232, Read.class, Records.of(Read::new, BUCKET_ID.field(Read::bucket)), MIGRATION.optional()),
            new Kind<>(
                    233,
                    Proceed.class,
                    Records.of(Proceed::new, MIGRATION.field(Proceed::seen), MIGRATION.field(Proceed::next)),
                    DONE),
            new Kind<>(
                    234,
                    Cancel.class,
                    Records.of(Cancel::new, BUCKET_ID.field(Cancel::bucket), NUMBER.field(Cancel::epoch)),
                    DONE),
            new Kind<>(
                    235,
                    ListPending.class,
                    Records.of(ListPending::new, TABLET.field(ListPending::tablet)),
                    MIGRATION.list()));

    private MigrationKinds() {}
}
