package io.octavo.gateway.listing;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Uploads;
import io.octavo.cluster.catalog.Users;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.call.Owners;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.lifecycle.LifecycleOperations;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;

/** ListMultipartUploads and ListParts. */
public final class UploadListings {
    private static final int PARTS_PAGE_MAX = 1000;

    private final Uploads uploads;
    private final Users users;
    private final LifecycleOperations lifecycles;

    public UploadListings(Catalog catalog, LifecycleOperations lifecycles) {
        this.uploads = catalog.uploads();
        this.users = catalog.users();
        this.lifecycles = lifecycles;
    }

    public void listUploads(Call call) {
        PageRequest request = PageRequest.of(call, "max-uploads");
        String marker = call.parameter("key-marker");
        String idMarker = call.parameter("upload-id-marker");
        String afterId = marker.isEmpty() || idMarker.isEmpty() ? null : idMarker;
        Listing<Upload> page =
                request.fetch(marker, query -> uploads.list(call.bucket().id(), query, afterId));

        XmlWriter xml = XmlWriter.document("ListMultipartUploadsResult")
                .element("Bucket", call.bucket().name())
                .element("KeyMarker", request.spell(marker))
                .element("UploadIdMarker", idMarker);
        String next = page.nextAfter();
        if (next != null) {
            Upload last = page.entries().isEmpty() ? null : page.entries().getLast();
            xml.element("NextKeyMarker", request.spell(next))
                    .element("NextUploadIdMarker", last != null && last.key().equals(next) ? last.id() : "");
        }
        request.describe(xml, "MaxUploads", page);
        Owners owners = new Owners(users);
        for (Upload upload : page.entries()) {
            describe(xml.start("Upload").element("Key", request.spell(upload.key())), upload, owners)
                    .element("Initiated", upload.initiated())
                    .end();
        }
        call.response().send(request.commonPrefixes(xml, page));
    }

    public void listParts(Call call) {
        int limit = Math.min(call.number("max-parts", 0, Integer.MAX_VALUE).orElse(PARTS_PAGE_MAX), PARTS_PAGE_MAX);
        int marker = call.number("part-number-marker", 0, Integer.MAX_VALUE).orElse(0);
        Upload upload = uploads.get(call.objectName(), call.parameter("uploadId"));
        List<UploadPart> found = uploads.parts(call.objectName(), upload.id(), marker, limit + 1);
        List<UploadPart> page = found.subList(0, Math.min(limit, found.size()));

        XmlWriter xml = XmlWriter.document("ListPartsResult")
                .element("Bucket", call.bucket().name())
                .element("Key", upload.key());
        lifecycles.announce(call, upload);
        describe(xml, upload, new Owners(users))
                .element("PartNumberMarker", marker)
                .element(
                        "NextPartNumberMarker",
                        page.isEmpty() ? marker : page.getLast().number())
                .element("MaxParts", limit)
                .element("IsTruncated", limit > 0 && found.size() > limit);
        for (UploadPart part : page) {
            xml.start("Part")
                    .element("PartNumber", part.number())
                    .element("LastModified", part.modified())
                    .etag(part.digests().etag())
                    .element("Size", part.size());
            ChecksumFields.value(xml, part.digests().checksum()).end();
        }
        call.response().send(xml);
    }

    private static XmlWriter describe(XmlWriter xml, Upload upload, Owners owners) {
        xml.element("UploadId", upload.id());
        owners.write(xml, "Initiator", upload.attributes().owner());
        owners.write(xml, "Owner", upload.attributes().owner());
        ChecksumPlan plan = upload.checksum();
        if (plan != null) {
            xml.element("ChecksumAlgorithm", plan.algorithm().name())
                    .element("ChecksumType", ChecksumText.type(plan.composite()));
        }
        return xml.element("StorageClass", "STANDARD");
    }
}
