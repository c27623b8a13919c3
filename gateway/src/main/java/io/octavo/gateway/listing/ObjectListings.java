package io.octavo.gateway.listing;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.catalog.Users;
import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.VersionId;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Owners;
import io.octavo.gateway.call.VersionIds;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/** ListObjects in both its versions, and ListObjectVersions. */
public final class ObjectListings {
    private final StoredObjects objects;
    private final Users users;

    public ObjectListings(Catalog catalog) {
        objects = catalog.objects();
        users = catalog.users();
    }

    public void listV1(Call call) {
        PageRequest request = PageRequest.of(call, "max-keys");
        String marker = call.parameter("marker");
        Listing<ObjectSummary> page = fetch(call, request, marker);

        XmlWriter xml = begin("ListBucketResult", call, request, page).element("Marker", request.spell(marker));
        if (page.nextAfter() != null && !request.delimiter().isEmpty()) {
            xml.element("NextMarker", request.spell(page.nextAfter()));
        }
        Owners owners = new Owners(users);
        for (ObjectSummary object : page.entries()) {
            summary(xml.start("Contents"), request, object, owners).end();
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
        Owners owners = call.parameter("fetch-owner").equalsIgnoreCase("true") ? new Owners(users) : null;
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
            summary(xml.start("Contents"), request, object, owners).end();
        }
        call.response().send(request.commonPrefixes(xml, page));
    }

    public void listVersions(Call call) {
        PageRequest request = PageRequest.of(call, "max-keys");
        String marker = call.parameter("key-marker");
        String versionMarker = call.parameter("version-id-marker");
        if (!versionMarker.isEmpty() && marker.isEmpty()) {
            throw S3Exception.invalidArgument(
                    "version-id-marker", versionMarker, "A version-id-marker needs a key-marker.");
        }
        VersionId afterVersion = versionMarker.isEmpty() ? null : VersionIds.parse(versionMarker);
        Listing<ObjectSummary> page = request.fetch(
                marker, query -> objects.listVersions(call.bucket().id(), query, afterVersion));
        XmlWriter xml = begin("ListVersionsResult", call, request, page)
                .element("KeyMarker", request.spell(marker))
                .element("VersionIdMarker", versionMarker);
        if (page.nextAfter() != null) {
            xml.element("NextKeyMarker", request.spell(page.nextAfter()))
                    .element("NextVersionIdMarker", nextVersionMarker(page));
        }
        Owners owners = new Owners(users);
        for (ObjectSummary version : page.entries()) {
            if (version.version().deleteMarker()) {
                xml.start("DeleteMarker")
                        .element("Key", request.spell(version.key()))
                        .element("LastModified", version.modified());
                owners.write(xml, "Owner", version.owner());
            } else {
                summary(xml.start("Version"), request, version, owners);
            }
            xml.element("VersionId", VersionIds.format(version.version().id()))
                    .element("IsLatest", version.latest())
                    .end();
        }
        call.response().send(request.commonPrefixes(xml, page));
    }

    /**
     * A null version among newer ones is named by its place, which outlasts it. So a client that deletes what it has listed
     * sees no version twice.
     */
    private static @Nullable String nextVersionMarker(Listing<ObjectSummary> page) {
        ObjectSummary last = page.entries().isEmpty() ? null : page.entries().getLast();
        if (last == null || !last.key().equals(page.nextAfter())) {
            return null;
        }
        VersionId place = last.version().stamp() == 0
                ? VersionId.END
                : new VersionId(last.version().stamp());
        return VersionIds.format(last.latest() ? last.version().id() : place);
    }

    private Listing<ObjectSummary> fetch(Call call, PageRequest request, String after) {
        return request.fetch(after, query -> objects.list(call.bucket().id(), query));
    }

    private static XmlWriter begin(String root, Call call, PageRequest request, Listing<?> page) {
        XmlWriter xml = XmlWriter.document(root).element("Name", call.bucket().name());
        request.describe(xml, "MaxKeys", page);
        return xml;
    }

    private static XmlWriter summary(
            XmlWriter xml, PageRequest request, ObjectSummary object, @Nullable Owners owners) {
        xml.element("Key", request.spell(object.key()))
                .element("LastModified", object.modified())
                .etag(object.digests().etag());
        Checksum checksum = object.digests().checksum();
        if (checksum != null) {
            xml.element("ChecksumAlgorithm", checksum.algorithm().name())
                    .element("ChecksumType", ChecksumText.type(checksum));
        }
        xml.element("Size", object.size());
        if (owners != null) {
            owners.write(xml, "Owner", object.owner());
        }
        return xml.element("StorageClass", "STANDARD");
    }
}
