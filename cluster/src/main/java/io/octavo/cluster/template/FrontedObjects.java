package io.octavo.cluster.template;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.Deletion;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Objects, with those of a template where a tablet says that the template decides. */
record FrontedObjects(StoredObjects own, Fronts fronts) implements StoredObjects {
    @Override
    public Optional<ObjectInfo> head(ObjectName name, @Nullable VersionId version) {
        return read(
                name.bucket(),
                () -> own.head(name, version),
                front -> front.template().find(name.key()).map(Template.Original::info));
    }

    @Override
    public Optional<Download> open(ObjectName name, @Nullable VersionId version) {
        return read(
                name.bucket(),
                () -> own.open(name, version),
                front -> front.template()
                        .find(name.key())
                        .map(original -> new ThroughDownload(fronts, front, own, name.key(), original)));
    }

    @Override
    public Listing<ObjectSummary> list(BucketId bucket, ListQuery query) {
        return read(
                bucket, () -> own.list(bucket, query), front -> new MergedListing(front, query, false, null).page());
    }

    @Override
    public Listing<ObjectSummary> listVersions(BucketId bucket, ListQuery query, @Nullable VersionId afterVersion) {
        return read(
                bucket,
                () -> own.listVersions(bucket, query, afterVersion),
                front -> new MergedListing(front, query, true, afterVersion).page());
    }

    @Override
    public List<UploadPart> parts(ObjectName name, ObjectInfo object) {
        List<UploadPart> parts = own.parts(name, object);
        if (!parts.isEmpty() || !Template.UPLOAD_ID.equals(object.uploadId())) {
            return parts;
        }
        return fronts.find(name.bucket())
                .flatMap(front -> front.template().find(name.key()))
                .filter(original -> original.info().digests().equals(object.digests()))
                .map(Template.Original::parts)
                .orElseGet(() -> own.parts(name, object));
    }

    /** The template's object gets a tree by being kept. */
    @Override
    public void rebuildTree(ObjectName name, ObjectInfo version) {
        own.rebuildTree(name, version);
        if (version.verity() == null && version.version().stamp() == 0) {
            fronts.find(name.bucket()).ifPresent(front -> fronts.keepSoon(front, name.key()));
        }
    }

    /** The deletions that were refused for want of the template are made afterwards, so they have changed nothing yet. */
    @Override
    public List<Deletion.Outcome> delete(BucketId bucket, List<Deletion> deletions) {
        List<Deletion.Outcome> outcomes = new ArrayList<>(own.delete(bucket, deletions));
        for (int i = 0; i < outcomes.size(); i++) {
            for (int consulted = 0;
                    consulted < ConsultingLink.CONSULTATIONS_MAX
                            && outcomes.get(i) instanceof Deletion.Refused refused
                            && refused.refusal() == Refusal.IN_TEMPLATE;
                    consulted++) {
                fronts.consult(new ObjectName(bucket, deletions.get(i).key()), consulted > 0);
                outcomes.set(i, own.delete(bucket, List.of(deletions.get(i))).getFirst());
            }
        }
        return outcomes;
    }

    @Override
    public StoredObjects deduplicating() {
        return new FrontedObjects(own.deduplicating(), fronts);
    }

    @Override
    public Draft draft(ObjectName name, long length) {
        return own.draft(name, length);
    }

    @Override
    public Draft hashingDraft(ObjectName name, long length) {
        return own.hashingDraft(name, length);
    }

    @Override
    public ObjectInfo put(Draft draft, Attributes attributes, Digests digests, Condition condition) {
        return own.put(draft, attributes, digests, condition);
    }

    @Override
    public Optional<ObjectInfo> findToAppend(ObjectName name, long offset, Condition condition) {
        return own.findToAppend(name, offset, condition);
    }

    @Override
    public ObjectInfo append(Draft draft, ObjectInfo seen, Digests digests, Condition condition) {
        return own.append(draft, seen, digests, condition);
    }

    @Override
    public Optional<Download> openTree(ObjectName name, ObjectInfo version) {
        return own.openTree(name, version);
    }

    @Override
    public void amend(ObjectName name, ObjectInfo version, Amendment amendment) {
        own.amend(name, version, amendment);
    }

    private <R> R read(BucketId bucket, Supplier<R> here, Function<Front, R> through) {
        try {
            return here.get();
        } catch (RefusedException refused) {
            if (refused.refusal() != Refusal.IN_TEMPLATE) {
                throw refused;
            }
            return fronts.find(bucket).map(through).orElseGet(here);
        }
    }
}
