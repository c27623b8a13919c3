package io.octavo.gateway.object;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.secret.Encryption;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.ObjectCipher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.tagging.TagSets;
import io.octavo.gateway.xml.XmlWriter;

/** PutObject and CopyObject. */
public final class ObjectWrites {
    private static final String METADATA_DIRECTIVE = "x-amz-metadata-directive";
    private static final String TAGGING_DIRECTIVE = "x-amz-tagging-directive";

    private final Catalog catalog;
    private final Ciphers ciphers;
    private final NewObjects newObjects;

    public ObjectWrites(Catalog catalog, Ciphers ciphers, NewObjects newObjects) {
        this.catalog = catalog;
        this.ciphers = ciphers;
        this.newObjects = newObjects;
    }

    public void put(Call call) {
        String offset = call.headers().get(ObjectAppends.OFFSET_HEADER);
        if (offset != null) {
            new ObjectAppends(catalog.objects(), ciphers, newObjects).append(call, offset);
            return;
        }
        NewObjects.Plan plan = newObjects.plan(call, call.headers());
        Payload payload = call.payload();
        ObjectInfo object = newObjects.store(call, plan, payload, Intake.length(call.headers(), payload));
        Digests digests = object.digests();
        Response response = plan.cipher().describe(newObjects.announce(call, object));
        ChecksumFields.value(response.header("ETag", ETags.quote(digests.etag())), digests.checksum());
        ChecksumFields.type(response, digests.checksum()).send();
    }

    public void copy(Call call) {
        try (CopySource source = CopySource.open(call, catalog, ciphers)) {
            NewObjects.Plan plan = planCopy(call, source);
            ObjectInfo copy = store(call, source, plan);
            XmlWriter xml = XmlWriter.document("CopyObjectResult")
                    .element("LastModified", copy.modified())
                    .etag(copy.digests().etag());
            source.describe(plan.cipher().describe(newObjects.announce(call, copy)))
                    .send(ChecksumFields.valueAndType(xml, copy.digests().checksum()));
        }
    }

    /** The ACL, the lock and the encryption are never the source's. */
    private NewObjects.Plan planCopy(Call call, CopySource source) {
        boolean newText = replaces(call.headers(), METADATA_DIRECTIVE);
        boolean newTags = replaces(call.headers(), TAGGING_DIRECTIVE);
        Headers headers =
                newTags ? call.headers() : call.headers().with(TagSets.HEADER, TagSets.toHeader(source.tags(call)));
        // The tags that the copy gets are known only now, and a policy may depend on them.
        Call asking = call.asking(() -> headers);
        asking.access().require(call.permission(), call.subject());
        NewObjects.Plan plan = newObjects.plan(asking, headers);
        Attributes original = source.info().attributes();
        boolean changes = newText
                || newTags
                || plan.cipher().encryption() != null
                || original.encryption() != null
                || headers.has(ChecksumText.ALGORITHM_HEADER)
                || headers.has("x-amz-storage-class");
        if (!changes && source.isCurrentOf(call)) {
            throw S3Error.INVALID_REQUEST.exception(
                    "An object can be copied to itself only to change it. Set " + METADATA_DIRECTIVE + " to REPLACE.");
        }
        return newText
                ? plan
                : new NewObjects.Plan(
                        plan.attributes().withText(original.headers(), original.metadata()), plan.cipher());
    }

    private ObjectInfo store(Call call, CopySource source, NewObjects.Plan plan) {
        Condition condition = WriteConditions.ofWrite(call.headers());
        String asked = call.headers().get(ChecksumText.ALGORITHM_HEADER);
        ChecksumAlgorithm algorithm = asked == null ? null : ChecksumText.parseAlgorithm(asked);
        ByteRange all = source.range(null);
        ObjectInfo original = source.info();
        ObjectCipher sharing = ciphers.forSharing(source.cipher(), plan.cipher());
        long length = sharing == null ? plan.cipher().storedLength(all.length()) : original.storedSize();
        try (Draft draft = newObjects.draft(call, plan, length)) {
            if (sharing == null) {
                Checksum had = original.digests().checksum();
                Digests digests = source.rewrite(
                        all,
                        algorithm == null && had != null ? had.algorithm() : algorithm,
                        plan.cipher(),
                        draft,
                        Encryption.WHOLE_OBJECT);
                return catalog.objects().put(draft, plan.attributes(), digests, condition);
            }
            // Digests that end in -N are as true of the copy as of its source, and keeping them saves reading it.
            Digests digests = algorithm == null ? original.digests() : source.digests(all, algorithm);
            source.shareInto(draft, new ByteRange(0, length));
            return catalog.objects().put(draft, plan.with(sharing).attributes(), digests, condition);
        }
    }

    private static boolean replaces(Headers headers, String name) {
        String directive = headers.get(name);
        if (directive != null && !directive.equals("COPY") && !directive.equals("REPLACE")) {
            throw S3Exception.invalidArgument(name, directive, "A directive must be COPY or REPLACE.");
        }
        return "REPLACE".equals(directive);
    }
}
