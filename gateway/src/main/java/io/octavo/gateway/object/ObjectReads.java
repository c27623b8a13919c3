package io.octavo.gateway.object;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.access.Subject;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.call.VersionIds;
import io.octavo.gateway.call.Versions;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.CustomerKey;
import io.octavo.gateway.encryption.EncryptionHeaders;
import io.octavo.gateway.encryption.ObjectCipher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.lifecycle.LifecycleOperations;
import io.octavo.gateway.lock.LockHeaders;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.request.HttpDates;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** GetObject and HeadObject. */
public final class ObjectReads {
    private final StoredObjects objects;
    private final Versions versions;
    private final Ciphers ciphers;
    private final LifecycleOperations lifecycles;

    /**
     * The bytes that a request asks for.
     *
     * @param checksum of exactly these bytes, if one is known
     */
    private record Selection(
            ByteRange range, boolean partial, @Nullable Checksum checksum) {}

    public ObjectReads(StoredObjects objects, Ciphers ciphers, LifecycleOperations lifecycles) {
        this.objects = objects;
        this.versions = new Versions(objects);
        this.ciphers = ciphers;
        this.lifecycles = lifecycles;
    }

    public void get(Call call) {
        Subject subject = call.subject();
        try (Download download = versions.open(call.access(), call.permission(), subject)) {
            ObjectInfo object = download.info();
            call.response().header(VersionIds.HEADER, VersionIds.ofRead(object.version(), subject));
            ObjectCipher cipher = unlock(call, object);
            if (answeredNotModified(call, object)) {
                return;
            }
            if (Proofs.isAsked(call)) {
                new Proofs(objects).send(call, download, select(call, object).range());
            } else {
                ByteRange range = describe(call, object);
                call.response().stream(
                        range.length(), sink -> cipher.read(download, range.offset(), range.length(), sink));
            }
        }
    }

    public void head(Call call) {
        ObjectInfo object = versions.find(call);
        unlock(call, object);
        if (!answeredNotModified(call, object)) {
            ByteRange range = describe(call, object);
            call.response()
                    .header("Content-Length", Long.toString(range.length()))
                    .send();
        }
    }

    static List<UploadPart> partsOf(StoredObjects objects, Call call, ObjectInfo object) {
        List<UploadPart> parts = objects.parts(call.objectName(), object);
        if (parts.isEmpty()) {
            throw S3Error.SERVICE_UNAVAILABLE.exception("The object has just been replaced. Try again.");
        }
        return parts;
    }

    private ObjectCipher unlock(Call call, ObjectInfo object) {
        EncryptionHeaders.refuseOnRead(call.headers());
        ObjectCipher cipher = ciphers.open(
                object.attributes(),
                CustomerKey.of(call.headers(), call.access().peer()));
        cipher.describe(call.response());
        return cipher;
    }

    /** Adds what is kept with the object besides its bytes and its text, as far as the caller may read it. */
    private void describeCare(Call call, ObjectInfo object) {
        int tags = object.attributes().tags().size();
        if (tags > 0
                && call.access()
                        .allows(Permission.GET_OBJECT_TAGGING, call.subject().with(object))) {
            call.response().header("x-amz-tagging-count", Integer.toString(tags));
        }
        LockHeaders.write(call, object);
        Proofs.announce(call, object);
        if (!call.head().hasParameter("versionId")) {
            lifecycles.announce(call, object);
        }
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
        Selection selection = select(call, object);
        Response response = call.response().header("Accept-Ranges", "bytes");
        ObjectHeaders.write(object.attributes(), call);
        describeCare(call, object);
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

    private Selection select(Call call, ObjectInfo object) {
        OptionalInt partNumber = call.partNumber();
        return partNumber.isPresent() ? selectPart(call, object, partNumber.getAsInt()) : selectRange(call, object);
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
            throw S3Error.INVALID_PART
                    .exception("The object has no part with this number.")
                    .withDetail("PartNumberRequested", Integer.toString(number))
                    .withDetail("ActualPartCount", Integer.toString(count));
        }
        if (object.partCount() == 0) {
            return new Selection(
                    new ByteRange(0, object.size()),
                    object.size() > 0,
                    object.digests().checksum());
        }
        List<UploadPart> parts = partsOf(objects, call, object);
        UploadPart part = parts.get(number - 1);
        long offset =
                parts.stream().limit(number - 1).mapToLong(UploadPart::size).sum();
        return new Selection(
                new ByteRange(offset, part.size()),
                part.size() > 0,
                part.digests().checksum());
    }
}
