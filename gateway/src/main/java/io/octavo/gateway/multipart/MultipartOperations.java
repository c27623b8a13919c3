package io.octavo.gateway.multipart;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.access.Access;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.checksum.MultipartChecksums;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.CustomerKey;
import io.octavo.gateway.encryption.ObjectCipher;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.lifecycle.LifecycleOperations;
import io.octavo.gateway.object.ByteRange;
import io.octavo.gateway.object.CopySource;
import io.octavo.gateway.object.ETags;
import io.octavo.gateway.object.Intake;
import io.octavo.gateway.object.NewObjects;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/** CreateMultipartUpload, UploadPart, UploadPartCopy and AbortMultipartUpload. */
public final class MultipartOperations {
    private final Catalog catalog;
    private final Ciphers ciphers;
    private final NewObjects newObjects;
    private final LifecycleOperations lifecycles;

    public MultipartOperations(
            Catalog catalog, Ciphers ciphers, NewObjects newObjects, LifecycleOperations lifecycles) {
        this.catalog = catalog;
        this.ciphers = ciphers;
        this.newObjects = newObjects;
        this.lifecycles = lifecycles;
    }

    public void create(Call call) {
        NewObjects.Plan object = newObjects.plan(call, call.headers());
        ChecksumPlan plan = MultipartChecksums.plan(call.headers());
        Upload upload =
                catalog.uploads().begin(call.objectName(), object.attributes(), plan, Access.testable(call.headers()));
        if (plan != null) {
            call.response()
                    .header(ChecksumText.ALGORITHM_HEADER, plan.algorithm().name())
                    .header(ChecksumText.TYPE_HEADER, ChecksumText.type(plan.composite()));
        }
        lifecycles.announce(call, upload);
        object.cipher()
                .describe(call.response())
                .send(XmlWriter.document("InitiateMultipartUploadResult")
                        .element("Bucket", call.bucket().name())
                        .element("Key", upload.key())
                        .element("UploadId", upload.id()));
    }

    public void uploadPart(Call call) {
        int number = partNumber(call);
        Upload upload = catalog.uploads().get(call.objectName(), call.parameter("uploadId"));
        ObjectCipher cipher = cipherOf(call, upload);
        Payload payload = Payload.open(call.head(), call.caller(), call.body(), algorithm(upload));
        long length = Intake.length(call.headers(), payload);
        Digests digests;
        try (Draft draft = newObjects.draftOfPart(call, cipher, length)) {
            digests = Intake.transfer(payload, cipher, draft, number);
            catalog.uploads().putPart(draft, upload.id(), number, digests);
        }
        ChecksumFields.value(cipher.describe(call.response()), digests.checksum())
                .header("ETag", ETags.quote(digests.etag()))
                .send();
    }

    public void copyPart(Call call) {
        int number = partNumber(call);
        Upload upload = catalog.uploads().get(call.objectName(), call.parameter("uploadId"));
        ObjectCipher cipher = cipherOf(call, upload);
        try (CopySource source = CopySource.open(call, catalog, ciphers)) {
            ByteRange range = source.range(call.headers().get("x-amz-copy-source-range"));
            UploadPart part;
            try (Draft draft = newObjects.draftOfPart(call, cipher, range.length())) {
                Digests digests;
                if (cipher.encryption() == null && source.cipher().encryption() == null) {
                    digests = source.digests(range, algorithm(upload));
                    source.shareInto(draft, range);
                } else {
                    digests = source.rewrite(range, algorithm(upload), cipher, draft, number);
                }
                part = catalog.uploads().putPart(draft, upload.id(), number, digests);
            }
            XmlWriter xml = XmlWriter.document("CopyPartResult")
                    .element("LastModified", part.modified())
                    .etag(part.digests().etag());
            source.describe(cipher.describe(call.response()))
                    .send(ChecksumFields.value(xml, part.digests().checksum()));
        }
    }

    public void abort(Call call) {
        catalog.uploads().abort(call.objectName(), call.parameter("uploadId"));
        call.response().status(204).send();
    }

    private ObjectCipher cipherOf(Call call, Upload upload) {
        RepeatedHeaders.requireUnchanged(call.headers(), upload.attributes(), upload.asked());
        return ciphers.open(
                upload.attributes(),
                CustomerKey.of(call.headers(), call.access().peer()));
    }

    private static int partNumber(Call call) {
        return call.partNumber()
                .orElseThrow(() -> S3Exception.invalidArgument("partNumber", "", "An upload part needs a partNumber."));
    }

    private static @Nullable ChecksumAlgorithm algorithm(Upload upload) {
        return upload.checksum() == null ? null : upload.checksum().algorithm();
    }
}
