package io.octavo.gateway.object;

import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.version.Deletion;
import io.octavo.gateway.access.Subject;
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
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** DeleteObject and DeleteObjects. */
public final class ObjectDeletes {
    private static final int BATCH_MAX = 1000;

    private final StoredObjects objects;

    /** One deletion as the client spelled it. */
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

        Subject subject(Call call) {
            return Subject.of(call.bucket(), key, versionId);
        }

        Deletion deletion(Call call) {
            return new Deletion(
                    key,
                    VersionIds.parse(versionId),
                    condition,
                    call.access().bypassesGovernance(subject(call)),
                    call.access().identity().ownerOfWrites(call.bucket()));
        }

        XmlWriter write(XmlWriter xml, String element) {
            return xml.start(element).element("Key", key).element("VersionId", versionId);
        }

        void writeError(XmlWriter xml, S3Exception e) {
            write(xml, "Error")
                    .element("Code", e.error().code())
                    .element("Message", e.getMessage())
                    .end();
        }
    }

    public ObjectDeletes(StoredObjects objects) {
        this.objects = objects;
    }

    public void delete(Call call) {
        Entry entry = new Entry(
                call.target().key(), call.head().parameter("versionId"), WriteConditions.ofDelete(call.headers()));
        Version version = switch (objects.delete(call.bucket().id(), List.of(entry.deletion(call)))
                .getFirst()) {
            case Deletion.Done done -> done.version();
            case Deletion.Refused refused -> throw new RefusedException(refused.refusal());
        };
        String marker = markerId(version);
        call.response()
                .header(VersionIds.HEADER, marker != null ? marker : entry.versionId())
                .header(VersionIds.MARKER_HEADER, marker != null ? "true" : null)
                .status(204)
                .send();
    }

    /** Each entry is authorized by itself. */
    public void deleteBatch(Call call) {
        XmlElement batch = readBatch(call.payload());
        boolean quiet = batch.optional("Quiet").map(XmlElement::flag).orElse(false);
        XmlWriter xml = XmlWriter.document("DeleteResult");
        List<Entry> admitted = new ArrayList<>();
        List<Deletion> deletions = new ArrayList<>();
        for (Entry entry : batch.all("Object").stream().map(Entry::read).toList()) {
            try {
                Target.checkKeyLength(entry.key());
                call.access().require(call.permission(), entry.subject(call));
                deletions.add(entry.deletion(call));
                admitted.add(entry);
            } catch (S3Exception e) {
                entry.writeError(xml, e);
            }
        }
        Iterator<Deletion.Outcome> outcomes =
                objects.delete(call.bucket().id(), deletions).iterator();
        for (Entry entry : admitted) {
            Deletion.Outcome outcome = outcomes.next();
            if (outcome instanceof Deletion.Refused(Refusal refusal)) {
                entry.writeError(xml, Refusals.explain(refusal, call.target().withKey(entry.key())));
            } else if (!quiet && outcome instanceof Deletion.Done done) {
                String marker = markerId(done.version());
                entry.write(xml, "Deleted")
                        .element("DeleteMarker", marker == null ? null : "true")
                        .element("DeleteMarkerVersionId", marker)
                        .end();
            }
        }
        call.response().send(xml);
    }

    private static XmlElement readBatch(Payload payload) {
        if (!payload.hasIntegrityCheck()) {
            throw S3Error.INVALID_REQUEST.exception(
                    "A batch delete needs a Content-MD5 or an x-amz-checksum-* header.");
        }
        XmlElement batch = XmlReader.parse(payload.readAll(Call.DOCUMENT_BYTES_MAX), "Delete")
                .allowing(Set.of("Object", "Quiet"));
        int count = batch.all("Object").size();
        if (count == 0 || count > BATCH_MAX) {
            throw XmlElement.malformed("there must be 1 to " + BATCH_MAX + " <Object> elements.");
        }
        return batch;
    }

    private static @Nullable String markerId(@Nullable Version version) {
        return version != null && version.deleteMarker() ? VersionIds.format(version.id()) : null;
    }
}
