package io.octavo.gateway.object;

import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.RefusedException;
import io.octavo.gateway.access.Permission;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.call.VersionIds;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.gateway.xml.XmlWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** DeleteObject and DeleteObjects. */
public final class ObjectDeletes {
    private static final int BATCH_MAX = 1000;

    private final StoredObjects objects;

    /** One {@code Object} element of a batch. */
    private record Entry(String key, @Nullable String versionId, Condition condition) {
        static Entry read(XmlElement xml) {
            xml.allowing(Set.of("Key", "VersionId", "ETag"));
            XmlElement key = xml.required("Key").allowing(Set.of());
            if (key.text().isEmpty()) {
                throw XmlElement.malformed("a <Key> is empty.");
            }
            return new Entry(
                    key.text(),
                    xml.optional("VersionId")
                            .map(XmlElement::value)
                            .filter(id -> !id.isEmpty())
                            .orElse(null),
                    xml.optional("ETag")
                            .map(etag -> WriteConditions.matching(etag.value()))
                            .orElse(Condition.NONE));
        }

        XmlWriter write(XmlWriter xml, String element) {
            return xml.start(element).element("Key", key).element("VersionId", versionId);
        }
    }

    public ObjectDeletes(StoredObjects objects) {
        this.objects = objects;
    }

    public void delete(Call call) {
        objects.delete(call.objectName(), WriteConditions.ofDelete(call.headers()));
        call.response().status(204).send();
    }

    public void deleteBatch(Call call) {
        Payload payload = call.payload();
        if (!payload.hasIntegrityCheck()) {
            throw S3Error.INVALID_REQUEST.exception(
                    "A batch delete needs a Content-MD5 or an x-amz-checksum-* header.");
        }
        XmlElement batch = XmlReader.parse(payload.readAll(Call.DOCUMENT_BYTES_MAX), "Delete")
                .allowing(Set.of("Object", "Quiet"));
        boolean quiet = batch.optional("Quiet").map(XmlElement::flag).orElse(false);
        List<Entry> entries = batch.all("Object").stream().map(Entry::read).toList();
        if (entries.isEmpty() || entries.size() > BATCH_MAX) {
            throw XmlElement.malformed("there must be 1 to " + BATCH_MAX + " <Object> elements.");
        }

        XmlWriter xml = XmlWriter.document("DeleteResult");
        List<String> unconditional = new ArrayList<>();
        for (Entry entry : entries) {
            try {
                check(call, entry);
                if (entry.condition().equals(Condition.NONE)) {
                    unconditional.add(entry.key());
                } else {
                    deleteIfItMatches(call, entry);
                }
                if (!quiet) {
                    entry.write(xml, "Deleted").end();
                }
            } catch (S3Exception e) {
                entry.write(xml, "Error")
                        .element("Code", e.error().code())
                        .element("Message", e.getMessage())
                        .end();
            }
        }
        objects.deleteAll(call.bucket().id(), unconditional);
        call.response().send(xml);
    }

    private static void check(Call call, Entry entry) {
        Target.checkKeyLength(entry.key());
        VersionIds.check(entry.versionId());
        call.require(Permission.DELETE_OBJECT, call.bucket(), entry.key());
    }

    private void deleteIfItMatches(Call call, Entry entry) {
        try {
            objects.delete(new ObjectName(call.bucket().id(), entry.key()), entry.condition());
        } catch (RefusedException e) {
            throw Refusals.explain(e.refusal(), call.target().withKey(entry.key()));
        }
    }
}
