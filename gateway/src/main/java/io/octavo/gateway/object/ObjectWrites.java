package io.octavo.gateway.object;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.xml.XmlWriter;

/** PutObject and CopyObject. */
public final class ObjectWrites {
    private static final String DIRECTIVE = "x-amz-metadata-directive";

    private final Catalog catalog;

    public ObjectWrites(Catalog catalog) {
        this.catalog = catalog;
    }

    public void put(Call call) {
        Attributes attributes = ObjectHeaders.read(call.headers(), call.user());
        Condition condition = WriteConditions.ofWrite(call.headers());
        Payload payload = call.payload();

        Digests digests;
        try (Draft draft = catalog.objects().draft(call.objectName(), Intake.length(call.headers(), payload))) {
            digests = Intake.transfer(payload, draft);
            catalog.objects().put(draft, attributes, digests, condition);
        }

        Response response = call.response().header("ETag", ETags.quote(digests.etag()));
        ChecksumFields.value(response, digests.checksum());
        ChecksumFields.type(response, digests.checksum()).send();
    }

    public void copy(Call call) {
        Attributes replacement =
                replacesMetadata(call.headers()) ? ObjectHeaders.read(call.headers(), call.user()) : null;
        Condition condition = WriteConditions.ofWrite(call.headers());
        String algorithm = call.headers().get(ChecksumText.ALGORITHM_HEADER);

        ObjectInfo copy;
        try (CopySource source = CopySource.open(call, catalog)) {
            boolean changes =
                    replacement != null || algorithm != null || call.headers().has("x-amz-storage-class");
            if (!changes && source.name().equals(call.objectName())) {
                throw S3Error.INVALID_REQUEST.exception(
                        "An object can be copied to itself only to change it. Set " + DIRECTIVE + " to REPLACE.");
            }
            ByteRange all = source.range(null);
            Attributes original = source.info().attributes();
            Attributes attributes = replacement != null
                    ? replacement
                    : new Attributes(call.user(), original.headers(), original.metadata());
            // Digests that end in -N are as true of the copy as of its source, and keeping them saves reading it.
            Digests digests = algorithm == null
                    ? source.info().digests()
                    : source.digests(all, ChecksumText.parseAlgorithm(algorithm));
            try (Draft draft = catalog.objects().draft(call.objectName(), all.length())) {
                source.shareInto(draft, all);
                copy = catalog.objects().put(draft, attributes, digests, condition);
            }
        }

        XmlWriter xml = XmlWriter.document("CopyObjectResult")
                .element("LastModified", copy.modified())
                .etag(copy.digests().etag());
        call.response().send(ChecksumFields.valueAndType(xml, copy.digests().checksum()));
    }

    private static boolean replacesMetadata(Headers headers) {
        String directive = headers.get(DIRECTIVE);
        if (directive != null && !directive.equals("COPY") && !directive.equals("REPLACE")) {
            throw S3Exception.invalidArgument(DIRECTIVE, directive, "The metadata directive must be COPY or REPLACE.");
        }
        return "REPLACE".equals(directive);
    }
}
