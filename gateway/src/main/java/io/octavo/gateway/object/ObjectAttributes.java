package io.octavo.gateway.object;

import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.call.Versions;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.CustomerKey;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** GetObjectAttributes. */
public final class ObjectAttributes {
    private static final String HEADER = "x-amz-object-attributes";
    private static final List<String> KNOWN = List.of("ETag", "Checksum", "ObjectParts", "StorageClass", "ObjectSize");
    private static final int PARTS_PAGE_MAX = 1000;

    private final StoredObjects objects;
    private final Versions versions;
    private final Ciphers ciphers;

    public ObjectAttributes(StoredObjects objects, Ciphers ciphers) {
        this.objects = objects;
        this.versions = new Versions(objects);
        this.ciphers = ciphers;
    }

    public void get(Call call) {
        ObjectInfo object = versions.find(call);
        ciphers.open(
                object.attributes(),
                CustomerKey.of(call.headers(), call.access().peer()));
        List<String> wanted = wanted(call.headers());
        XmlWriter xml = XmlWriter.document("GetObjectAttributesResponse")
                .element("ETag", wanted.contains("ETag") ? object.digests().etag() : null);
        if (wanted.contains("Checksum") && object.digests().checksum() != null) {
            ChecksumFields.valueAndType(xml.start("Checksum"), object.digests().checksum())
                    .end();
        }
        if (wanted.contains("ObjectParts") && object.partCount() > 0) {
            writeParts(xml.start("ObjectParts"), call, object).end();
        }
        xml.element("StorageClass", wanted.contains("StorageClass") ? "STANDARD" : null)
                .element("ObjectSize", wanted.contains("ObjectSize") ? Long.toString(object.size()) : null);
        call.response()
                .header("Last-Modified", HttpDates.format(object.modified()))
                .send(xml);
    }

    /** Parts are counted from 1, as {@code partNumber} counts them. */
    private XmlWriter writeParts(XmlWriter xml, Call call, ObjectInfo object) {
        int limit = Math.min(number(call, "x-amz-max-parts").orElse(PARTS_PAGE_MAX), PARTS_PAGE_MAX);
        int marker = number(call, "x-amz-part-number-marker").orElse(0);
        List<UploadPart> parts = ObjectReads.partsOf(objects, call, object);
        int first = Math.min(marker, parts.size());
        int end = Math.min(first + limit, parts.size());
        xml.element("PartsCount", parts.size())
                .element("PartNumberMarker", marker)
                .element("NextPartNumberMarker", end)
                .element("MaxParts", limit)
                .element("IsTruncated", limit > 0 && end < parts.size());
        for (int index = first; index < end; index++) {
            xml.start("Part")
                    .element("PartNumber", index + 1L)
                    .element("Size", parts.get(index).size());
            ChecksumFields.value(xml, parts.get(index).digests().checksum()).end();
        }
        return xml;
    }

    private static OptionalInt number(Call call, String header) {
        return Call.number(header, call.headers().get(header), 0, Integer.MAX_VALUE);
    }

    private static List<String> wanted(Headers headers) {
        String listed = Objects.requireNonNullElse(headers.get(HEADER), "");
        List<String> wanted =
                Stream.of(listed.split(",", -1)).map(String::strip).toList();
        if (!KNOWN.containsAll(wanted)) {
            throw S3Exception.invalidArgument(HEADER, listed, HEADER + " must list some of " + KNOWN + ".");
        }
        return wanted;
    }
}
