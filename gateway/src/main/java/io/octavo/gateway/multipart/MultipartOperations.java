package io.octavo.gateway.multipart;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.ChecksumAlgorithm;
import io.octavo.cluster.model.ChecksumPlan;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.checksum.MultipartChecksums;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.object.ByteRange;
import io.octavo.gateway.object.CopySource;
import io.octavo.gateway.object.ETags;
import io.octavo.gateway.object.Intake;
import io.octavo.gateway.object.ObjectHeaders;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/** CreateMultipartUpload, UploadPart, UploadPartCopy and AbortMultipartUpload. */
public final class MultipartOperations {
    private final Catalog catalog;

    public MultipartOperations(Catalog catalog) {
        this.catalog = catalog;
    }

    public void create(Call call) {
        Attributes attributes = ObjectHeaders.read(call.headers(), call.user());
        ChecksumPlan plan = MultipartChecksums.plan(call.headers());

        Upload upload = catalog.uploads().begin(call.objectName(), attributes, plan);

        if (plan != null) {
            call.response()
                    .header(ChecksumText.ALGORITHM_HEADER, plan.algorithm().name())
                    .header(ChecksumText.TYPE_HEADER, ChecksumText.type(plan.composite()));
        }
        call.response()
                .send(XmlWriter.document("InitiateMultipartUploadResult")
                        .element("Bucket", call.bucket().name())
                        .element("Key", upload.key())
                        .element("UploadId", upload.id()));
    }

    public void uploadPart(Call call) {
        int number = partNumber(call);
        Upload upload = catalog.uploads().get(call.objectName(), call.parameter("uploadId"));
        Payload payload = Payload.open(call.head(), call.caller(), call.body(), algorithm(upload));

        Digests digests;
        try (Draft draft = catalog.objects().draft(call.objectName(), Intake.length(call.headers(), payload))) {
            digests = Intake.transfer(payload, draft);
            catalog.uploads().putPart(draft, upload.id(), number, digests);
        }

        ChecksumFields.value(call.response(), digests.checksum())
                .header("ETag", ETags.quote(digests.etag()))
                .send();
    }

    public void copyPart(Call call) {
        int number = partNumber(call);
        Upload upload = catalog.uploads().get(call.objectName(), call.parameter("uploadId"));

        UploadPart part;
        try (CopySource source = CopySource.open(call, catalog)) {
            ByteRange range = source.range(call.headers().get("x-amz-copy-source-range"));
            Digests digests = source.digests(range, algorithm(upload));
            try (Draft draft = catalog.objects().draft(call.objectName(), range.length())) {
                source.shareInto(draft, range);
                part = catalog.uploads().putPart(draft, upload.id(), number, digests);
            }
        }

        XmlWriter xml = XmlWriter.document("CopyPartResult")
                .element("LastModified", part.modified())
                .etag(part.digests().etag());
        call.response().send(ChecksumFields.value(xml, part.digests().checksum()));
    }

    public void abort(Call call) {
        catalog.uploads().abort(call.objectName(), call.parameter("uploadId"));
        call.response().status(204).send();
    }

    private static int partNumber(Call call) {
        return call.partNumber()
                .orElseThrow(() -> S3Exception.invalidArgument("partNumber", "", "An upload part needs a partNumber."));
    }

    private static @Nullable ChecksumAlgorithm algorithm(Upload upload) {
        return upload.checksum() == null ? null : upload.checksum().algorithm();
    }
}
