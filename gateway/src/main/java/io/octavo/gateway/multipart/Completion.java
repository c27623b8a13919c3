package io.octavo.gateway.multipart;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.CustomerKey;
import io.octavo.gateway.encryption.EncryptionHeaders;
import io.octavo.gateway.object.NewObjects;
import io.octavo.gateway.object.WriteConditions;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** CompleteMultipartUpload. A client that missed the answer may ask again, for as long as the object stands. */
public final class Completion {
    private final Catalog catalog;
    private final Ciphers ciphers;
    private final NewObjects newObjects;

    public Completion(Catalog catalog, Ciphers ciphers, NewObjects newObjects) {
        this.catalog = catalog;
        this.ciphers = ciphers;
        this.newObjects = newObjects;
    }

    public void complete(Call call) {
        Condition condition = WriteConditions.ofWrite(call.headers());
        PartList listed = PartList.parse(Payload.openIgnoringChecksumHeaders(call.head(), call.caller(), call.body())
                .readAll(Call.DOCUMENT_BYTES_MAX));

        CustomerKey customerKey = CustomerKey.of(call.headers(), call.access().peer());
        ObjectInfo object;
        try {
            object = join(call, listed, condition, customerKey);
        } catch (RefusedException e) {
            if (e.refusal() != Refusal.NO_SUCH_UPLOAD) {
                throw e;
            }
            object = joinedEarlier(call, listed).orElseThrow(() -> e);
            RepeatedHeaders.requireUnchanged(
                    call.headers(),
                    object.attributes(),
                    catalog.uploads().asked(call.objectName(), call.parameter("uploadId")));
        }

        XmlWriter xml = XmlWriter.document("CompleteMultipartUploadResult")
                .element("Location", call.url())
                .element("Bucket", call.bucket().name())
                .element("Key", call.target().key())
                .etag(object.digests().etag());
        EncryptionHeaders.describe(
                        newObjects.announce(call, object), object.attributes().encryption(), customerKey)
                .send(ChecksumFields.valueAndType(xml, object.digests().checksum()));
    }

    /** Joining reads no bytes, so it needs no customer's key, and many clients send none. One that comes must be right. */
    private ObjectInfo join(Call call, PartList listed, Condition condition, @Nullable CustomerKey customerKey) {
        ObjectName name = call.objectName();
        Upload upload = catalog.uploads().get(name, call.parameter("uploadId"));
        RepeatedHeaders.requireUnchanged(call.headers(), upload.attributes(), upload.asked());
        if (customerKey != null) {
            ciphers.open(upload.attributes(), customerKey);
        }
        List<UploadPart> parts = listed.select(catalog.uploads().parts(name, upload.id(), 0, Call.PART_NUMBER_MAX));
        Digests digests = JoinedDigests.of(parts, upload.checksum(), call.headers());
        return catalog.uploads().complete(name, upload.id(), parts, digests, condition);
    }

    private Optional<ObjectInfo> joinedEarlier(Call call, PartList listed) {
        return catalog.objects()
                .head(call.objectName(), null)
                .filter(object -> call.parameter("uploadId").equals(object.uploadId()))
                .filter(object -> listed.describes(catalog.objects().parts(call.objectName(), object)));
    }
}
