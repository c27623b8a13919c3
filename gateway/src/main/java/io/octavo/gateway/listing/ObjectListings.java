package io.octavo.gateway.listing;

import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.model.Checksum;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Elements;
import io.octavo.gateway.call.VersionIds;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.xml.XmlWriter;

/** ListObjects in both its versions, and ListObjectVersions, to which every object is its key's null version. */
public final class ObjectListings {
    private final StoredObjects objects;

    public ObjectListings(StoredObjects objects) {
        this.objects = objects;
    }

    public void listV1(Call call) {
        PageRequest request = PageRequest.of(call, "max-keys");
        String marker = call.parameter("marker");
        Listing<ObjectSummary> page = fetch(call, request, marker);

        XmlWriter xml = begin("ListBucketResult", call, request, page).element("Marker", request.spell(marker));
        if (page.nextAfter() != null && !request.delimiter().isEmpty()) {
            xml.element("NextMarker", request.spell(page.nextAfter()));
        }
        for (ObjectSummary object : page.entries()) {
            summary(xml.start("Contents"), request, object, true).end();
        }
        call.response().send(request.commonPrefixes(xml, page));
    }

    public void listV2(Call call) {
        if (!call.parameter("list-type").equals("2")) {
            throw S3Exception.invalidArgument("list-type", call.parameter("list-type"), "The list type must be 2.");
        }
        PageRequest request = PageRequest.of(call, "max-keys");
        String token = call.parameter("continuation-token");
        String startAfter = call.parameter("start-after");
        boolean withOwner = call.parameter("fetch-owner").equalsIgnoreCase("true");
        Listing<ObjectSummary> page =
                fetch(call, request, token.isEmpty() ? startAfter : ContinuationToken.decode(token));

        XmlWriter xml = begin("ListBucketResult", call, request, page)
                .element(
                        "KeyCount",
                        (long) page.entries().size() + page.commonPrefixes().size())
                .element("StartAfter", startAfter.isEmpty() ? null : request.spell(startAfter))
                .element("ContinuationToken", call.head().parameter("continuation-token"));
        if (page.nextAfter() != null) {
            xml.element("NextContinuationToken", ContinuationToken.encode(page.nextAfter()));
        }
        for (ObjectSummary object : page.entries()) {
            summary(xml.start("Contents"), request, object, withOwner).end();
        }
        call.response().send(request.commonPrefixes(xml, page));
    }

    public void listVersions(Call call) {
        PageRequest request = PageRequest.of(call, "max-keys");
        String marker = call.parameter("key-marker");
        String versionMarker = call.parameter("version-id-marker");
        if (!versionMarker.isEmpty()) {
            VersionIds.check(versionMarker);
        }
        Listing<ObjectSummary> page = fetch(call, request, marker);

        XmlWriter xml = begin("ListVersionsResult", call, request, page)
                .element("KeyMarker", request.spell(marker))
                .element("VersionIdMarker", versionMarker);
        if (page.nextAfter() != null) {
            xml.element("NextKeyMarker", request.spell(page.nextAfter()))
                    .element("NextVersionIdMarker", VersionIds.NULL);
        }
        for (ObjectSummary object : page.entries()) {
            summary(xml.start("Version"), request, object, true)
                    .element("VersionId", VersionIds.NULL)
                    .element("IsLatest", true)
                    .end();
        }
        call.response().send(request.commonPrefixes(xml, page));
    }

    private Listing<ObjectSummary> fetch(Call call, PageRequest request, String after) {
        return request.fetch(after, query -> objects.list(call.bucket().id(), query));
    }

    private static XmlWriter begin(String root, Call call, PageRequest request, Listing<?> page) {
        XmlWriter xml = XmlWriter.document(root).element("Name", call.bucket().name());
        request.describe(xml, "MaxKeys", page);
        return xml;
    }

    private static XmlWriter summary(XmlWriter xml, PageRequest request, ObjectSummary object, boolean withOwner) {
        xml.element("Key", request.spell(object.key()))
                .element("LastModified", object.modified())
                .etag(object.digests().etag());
        Checksum checksum = object.digests().checksum();
        if (checksum != null) {
            xml.element("ChecksumAlgorithm", checksum.algorithm().name())
                    .element("ChecksumType", ChecksumText.type(checksum));
        }
        xml.element("Size", object.size());
        if (withOwner) {
            Elements.user(xml, "Owner", object.owner());
        }
        return xml.element("StorageClass", "STANDARD");
    }
}
