package io.octavo.cluster.protocol;

import static io.octavo.cluster.protocol.Values.BUCKET_ID;
import static io.octavo.cluster.protocol.Values.DONE;
import static io.octavo.cluster.protocol.Values.USER_ID;
import static io.octavo.cluster.wire.Format.BYTES;
import static io.octavo.cluster.wire.Format.FLAG;
import static io.octavo.cluster.wire.Format.TEXT;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.User;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.request.BucketRequests;
import io.octavo.cluster.request.KeyRequests;
import io.octavo.cluster.request.MasterKeyRequests;
import io.octavo.cluster.request.UserRequests;
import io.octavo.cluster.secret.MasterKey;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;
import java.util.List;

/** The requests to the system tablet: codes 1 to 31. */
final class SystemKinds {
    private static final Format<Bucket> BUCKET = new Format<>(Bucket::encode, Bucket::decode);
    private static final Format<User> USER = new Format<>(User::encode, User::decode);
    private static final Format<AccessKey> KEY = new Format<>(AccessKey::encode, AccessKey::decode);
    private static final Format<MasterKey> MASTER_KEY = new Format<>(MasterKey::encode, MasterKey::decode);
    private static final Format<BucketSetting> SETTING = Format.of(BucketSetting.class);

    static final List<Kind<?, ?>> ALL = List.of(
            new Kind<>(1, BucketRequests.TakeId.class, Records.of(BucketRequests.TakeId::new), BUCKET_ID),
            new Kind<>(
                    2,
                    BucketRequests.Create.class,
                    Records.of(
                            BucketRequests.Create::new,
                            TEXT.field(BucketRequests.Create::name),
                            USER_ID.field(BucketRequests.Create::owner),
                            TEXT.field(BucketRequests.Create::location),
                            SETTING.mapTo(BYTES).field(BucketRequests.Create::settings),
                            BUCKET_ID.orNull(BucketRequests.Create::id)),
                    BUCKET),
            new Kind<>(
                    3,
                    BucketRequests.Find.class,
                    Records.of(BucketRequests.Find::new, TEXT.field(BucketRequests.Find::name)),
                    BUCKET.optional()),
            new Kind<>(4, BucketRequests.ListAll.class, Records.of(BucketRequests.ListAll::new), BUCKET.list()),
            new Kind<>(
                    5,
                    BucketRequests.Configure.class,
                    Records.of(
                            BucketRequests.Configure::new,
                            TEXT.field(BucketRequests.Configure::name),
                            BUCKET_ID.field(BucketRequests.Configure::id),
                            SETTING.field(BucketRequests.Configure::setting),
                            BYTES.orNull(BucketRequests.Configure::document)),
                    DONE),
            new Kind<>(
                    6,
                    BucketRequests.Remove.class,
                    Records.of(
                            BucketRequests.Remove::new,
                            TEXT.field(BucketRequests.Remove::name),
                            BUCKET_ID.field(BucketRequests.Remove::id)),
                    DONE),
            new Kind<>(
                    7,
                    UserRequests.Find.class,
                    Records.of(UserRequests.Find::new, USER_ID.field(UserRequests.Find::id)),
                    USER.optional()),
            new Kind<>(8, UserRequests.ListAll.class, Records.of(UserRequests.ListAll::new), USER.list()),
            new Kind<>(
                    9,
                    UserRequests.Add.class,
                    Records.of(
                            UserRequests.Add::new,
                            USER.field(UserRequests.Add::user),
                            FLAG.field(UserRequests.Add::exactId),
                            TEXT.field(UserRequests.Add::keyId),
                            TEXT.field(UserRequests.Add::secret)),
                    USER),
            new Kind<>(
                    10,
                    UserRequests.SetEnabled.class,
                    Records.of(
                            UserRequests.SetEnabled::new,
                            USER_ID.field(UserRequests.SetEnabled::id),
                            FLAG.field(UserRequests.SetEnabled::enabled)),
                    DONE),
            new Kind<>(
                    11,
                    UserRequests.SetPolicy.class,
                    Records.of(
                            UserRequests.SetPolicy::new,
                            USER_ID.field(UserRequests.SetPolicy::id),
                            BYTES.orNull(UserRequests.SetPolicy::policy)),
                    DONE),
            new Kind<>(
                    12,
                    UserRequests.AddKey.class,
                    Records.of(
                            UserRequests.AddKey::new,
                            KEY.field(UserRequests.AddKey::key),
                            FLAG.field(UserRequests.AddKey::keepOthers)),
                    DONE),
            new Kind<>(
                    13,
                    UserRequests.Remove.class,
                    Records.of(UserRequests.Remove::new, USER_ID.field(UserRequests.Remove::id)),
                    DONE),
            new Kind<>(
                    14,
                    KeyRequests.Find.class,
                    Records.of(KeyRequests.Find::new, TEXT.field(KeyRequests.Find::id)),
                    KEY.optional()),
            new Kind<>(15, KeyRequests.ListAll.class, Records.of(KeyRequests.ListAll::new), KEY.list()),
            new Kind<>(
                    16, KeyRequests.Put.class, Records.of(KeyRequests.Put::new, KEY.field(KeyRequests.Put::key)), DONE),
            new Kind<>(
                    17,
                    KeyRequests.AddFirst.class,
                    Records.of(KeyRequests.AddFirst::new, KEY.field(KeyRequests.AddFirst::key)),
                    KEY),
            new Kind<>(
                    18,
                    KeyRequests.Remove.class,
                    Records.of(KeyRequests.Remove::new, TEXT.field(KeyRequests.Remove::id)),
                    DONE),
            new Kind<>(
                    19,
                    MasterKeyRequests.Find.class,
                    Records.of(MasterKeyRequests.Find::new, TEXT.field(MasterKeyRequests.Find::name)),
                    MASTER_KEY.optional()),
            new Kind<>(
                    20, MasterKeyRequests.ListAll.class, Records.of(MasterKeyRequests.ListAll::new), MASTER_KEY.list()),
            new Kind<>(
                    21,
                    MasterKeyRequests.AddIfAbsent.class,
                    Records.of(
                            MasterKeyRequests.AddIfAbsent::new, MASTER_KEY.field(MasterKeyRequests.AddIfAbsent::key)),
                    MASTER_KEY));

    private SystemKinds() {}
}
