package io.octavo.gateway.object;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.model.Checksum;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.call.Elements;
import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** GetObject, HeadObject, and the questions about an object whose answer is the same for all. */
public final class ObjectReads {
    private final StoredObjects objects;

    /**
     * The bytes that a request asks for.
     *
     * @param checksum of exactly these bytes, if one is known
     */
    private record Selection(
            ByteRange range, boolean partial, @Nullable Checksum checksum) {}

    public ObjectReads(StoredObjects objects) {
        this.objects = objects;
    }

    public void get(Call call) {
        try (Download download = objects.open(call.objectName()).orElseThrow(() -> noSuchKey(call))) {
            if (!answeredNotModified(call, download.info())) {
                ByteRange range = describe(call, download.info());
                call.response().stream(range.length(), sink -> download.read(range.offset(), range.length(), sink));
            }
        }
    }

    public void head(Call call) {
        ObjectInfo object = find(call);
        if (!answeredNotModified(call, object)) {
            ByteRange range = describe(call, object);
            call.response()
                    .header("Content-Length", Long.toString(range.length()))
                    .send();
        }
    }

    public void acl(Call call) {
        call.response().send(Elements.ownerOnlyAcl(find(call).attributes().owner()));
    }

    /** No object has tags, since none are accepted. The aws cli asks before a multipart copy. */
    public void tagging(Call call) {
        find(call);
        call.response().send(XmlWriter.document("Tagging").start("TagSet"));
    }

    private ObjectInfo find(Call call) {
        return objects.head(call.objectName()).orElseThrow(() -> noSuchKey(call));
    }

    private static boolean answeredNotModified(Call call, ObjectInfo object) {
        ReadConditions conditions = ReadConditions.ofRead(call.headers());
        conditions.requireExpected(object);
        call.response()
                .header("ETag", ETags.quote(object.digests().etag()))
                .header("Last-Modified", HttpDates.format(object.modified()));
        if (!conditions.isKnown(object)) {
            return false;
        }
        ObjectHeaders.writeFreshness(object.attributes(), call.response());
        call.response().status(304).send();
        return true;
    }

    /** Sets the status and the headers, and returns the bytes that they promise. */
    private ByteRange describe(Call call, ObjectInfo object) {
        OptionalInt partNumber = call.partNumber();
        Selection selection =
                partNumber.isPresent() ? selectPart(call, object, partNumber.getAsInt()) : selectRange(call, object);
        Response response = call.response().header("Accept-Ranges", "bytes");
        ObjectHeaders.write(object.attributes(), call.head(), response);
        if (selection.partial()) {
            response.status(206).header("Content-Range", selection.range().contentRange(object.size()));
        }
        if (partNumber.isPresent() && object.partCount() > 0) {
            response.header("x-amz-mp-parts-count", Integer.toString(object.partCount()));
        }
        if (selection.checksum() != null
                && "ENABLED".equalsIgnoreCase(call.headers().get("x-amz-checksum-mode"))) {
            ChecksumFields.value(response, selection.checksum());
            ChecksumFields.type(response, object.digests().checksum());
        }
        return selection.range();
    }

    private static Selection selectRange(Call call, ObjectInfo object) {
        ByteRange asked = ReadConditions.allowsRange(call.headers().get("if-range"), object)
                ? ByteRange.ofHeader(call.headers().get("range"), object.size())
                : null;
        ByteRange range = asked == null ? new ByteRange(0, object.size()) : asked;
        return new Selection(
                range,
                asked != null,
                range.length() == object.size() ? object.digests().checksum() : null);
    }

    /** Parts are counted from 1 in the finished object, whatever numbers they were uploaded with. */
    private Selection selectPart(Call call, ObjectInfo object, int number) {
        if (call.headers().has("range")) {
            throw S3Error.INVALID_REQUEST.exception("A request cannot have both a Range and a partNumber.");
        }
        int count = Math.max(1, object.partCount());
        if (number > count) {
            throw S3Error.INVALID_PART_NUMBER
                    .exception()
                    .withDetail("PartNumberRequested", Integer.toString(number))
                    .withDetail("ActualPartCount", Integer.toString(count));
        }
        if (object.partCount() == 0) {
            return new Selection(
                    new ByteRange(0, object.size()),
                    object.size() > 0,
                    object.digests().checksum());
        }
        List<UploadPart> parts = objects.parts(call.objectName(), object);
        if (parts.isEmpty()) {
            throw S3Error.SERVICE_UNAVAILABLE.exception("The object has just been replaced. Try again.");
        }
        UploadPart part = parts.get(number - 1);
        long offset =
                parts.stream().limit(number - 1).mapToLong(UploadPart::size).sum();
        return new Selection(
                new ByteRange(offset, part.size()),
                part.size() > 0,
                part.digests().checksum());
    }

    private static S3Exception noSuchKey(Call call) {
        return Refusals.explain(Refusal.NO_SUCH_KEY, call.target());
    }
}
