package io.octavo.gateway.tagging;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.Attributes.Field;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.version.Amendment;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Versions;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reading, replacing and deleting the tags of a bucket or of a version. */
public final class TaggingOperations {
    private static final int VERSION = 1;

    private final Buckets buckets;
    private final Versions versions;

    public TaggingOperations(Catalog catalog) {
        buckets = catalog.buckets();
        versions = new Versions(catalog.objects());
    }

    /** A bucket's tags as they are stored: null if there are none. */
    public static @Nullable Bytes encode(List<XmlElement> tagElements) {
        List<Field> tags = TagSets.ofElements(tagElements, TagSets.BUCKET_TAGS_MAX);
        return tags.isEmpty()
                ? null
                : new Encoder().u8(VERSION).list(tags, Field::encode).finish();
    }

    public static List<Field> decode(Bytes stored) {
        Decoder in = new Decoder(stored);
        in.version("a bucket's tags", VERSION);
        return in.list(Field::decode);
    }

    public void getOfBucket(Call call) {
        send(call, decode(call.stored(BucketSetting.TAGS, S3Error.NO_SUCH_TAG_SET)));
    }

    public void putOfBucket(Call call) {
        buckets.configure(call.bucket(), BucketSetting.TAGS, encode(TagSets.elementsOf(call.setting(TagSets.ROOT))));
        call.response().status(204).send();
    }

    public void getOfObject(Call call) {
        send(call, versions.find(call).attributes().tags());
    }

    public void putOfObject(Call call) {
        List<Field> tags = TagSets.ofElements(TagSets.elementsOf(call.setting(TagSets.ROOT)), TagSets.OBJECT_TAGS_MAX);
        ObjectInfo object = versions.find(call.asking(() -> Headers.NONE.with(TagSets.HEADER, TagSets.toHeader(tags))));
        versions.amend(call, object, new Amendment.SetTags(tags));
        call.response().send();
    }

    public void deleteOfObject(Call call) {
        versions.amend(call, versions.find(call), new Amendment.SetTags(List.of()));
        call.response().status(204).send();
    }

    private static void send(Call call, List<Field> tags) {
        call.response().send(TagSets.write(XmlWriter.document(TagSets.ROOT).start("TagSet"), tags));
    }
}
