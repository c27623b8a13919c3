package io.octavo.gateway.multipart;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.object.WriteConditions;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;
import java.util.Optional;

/** CompleteMultipartUpload. A client that missed the answer may ask again, for as long as the object stands. */
public final class Completion {
    private final Catalog catalog;

    public Completion(Catalog catalog) {
        this.catalog = catalog;
    }

    public void complete(Call call) {
        Condition condition = WriteConditions.ofWrite(call.headers());
        PartList listed = PartList.parse(Payload.openIgnoringChecksumHeaders(call.head(), call.caller(), call.body())
                .readAll(Call.DOCUMENT_BYTES_MAX));

        ObjectInfo object;
        try {
            object = join(call, listed, condition);
        } catch (RefusedException e) {
            if (e.refusal() != Refusal.NO_SUCH_UPLOAD) {
                throw e;
            }
            object = joinedEarlier(call, listed).orElseThrow(() -> e);
        }

        XmlWriter xml = XmlWriter.document("CompleteMultipartUploadResult")
                .element("Location", call.url())
                .element("Bucket", call.bucket().name())
                .element("Key", call.target().key())
                .etag(object.digests().etag());
        call.response().send(ChecksumFields.valueAndType(xml, object.digests().checksum()));
    }

    private ObjectInfo join(Call call, PartList listed, Condition condition) {
        ObjectName name = call.objectName();
        Upload upload = catalog.uploads().get(name, call.parameter("uploadId"));
        List<UploadPart> parts = listed.select(catalog.uploads().parts(name, upload.id(), 0, Call.PART_NUMBER_MAX));
        Digests digests = JoinedDigests.of(parts, upload.checksum(), call.headers());
        return catalog.uploads().complete(name, upload.id(), parts, digests, condition);
    }

    private Optional<ObjectInfo> joinedEarlier(Call call, PartList listed) {
        return catalog.objects()
                .head(call.objectName())
                .filter(object -> call.parameter("uploadId").equals(object.uploadId()))
                .filter(object -> listed.describes(catalog.objects().parts(call.objectName(), object)));
    }
}
