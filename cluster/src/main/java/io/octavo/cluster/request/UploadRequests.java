package io.octavo.cluster.request;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.RowFormat;
import io.octavo.cluster.content.Span;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ChecksumPlan;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The requests behind {@code Uploads}. */
public final class UploadRequests {
    private UploadRequests() {}

    /** Starts an upload under an id that the caller has made. */
    public record Begin(
            ObjectName name,
            String uploadId,
            Attributes attributes,
            @Nullable ChecksumPlan checksum) implements Request.Change<Upload> {
        @Override
        public Upload apply(ContentChange change) {
            Usage.ofOpen(change.rows(), name.bucket());
            Upload upload = new Upload(name.key(), uploadId, change.rows().now(), attributes, checksum);
            change.rows().put(UploadRows.uploadKey(name, uploadId), RowFormat.value(upload::encode));
            return upload;
        }
    }

    /** Reads an upload. */
    public record Get(ObjectName name, String uploadId) implements Request.Query<Upload> {
        @Override
        public Upload answer(ContentRead read) {
            return UploadRows.get(read.rows(), name, uploadId);
        }
    }

    /** Makes new bytes a part of an upload. */
    public record PutPart(ObjectName name, String uploadId, int number, NewContent content, Digests digests)
            implements Request.Commit<UploadPart> {
        @Override
        public UploadPart apply(ContentChange change) {
            UploadRows.get(change.rows(), name, uploadId);
            List<Span> spans = change.adopt(content);
            UploadPart part = new UploadPart(
                    number, Span.totalLength(spans), change.rows().now(), digests);
            UploadRows.putPart(change, name, uploadId, new UploadRows.PartRow(part, spans));
            return part;
        }
    }

    /** Reads a page of an upload's parts. */
    public record Parts(ObjectName name, String uploadId, int after, int limit)
            implements Request.Query<List<UploadPart>> {
        @Override
        public List<UploadPart> answer(ContentRead read) {
            UploadRows.get(read.rows(), name, uploadId);
            return UploadRows.parts(read.rows(), name, uploadId, after, limit).stream()
                    .map(UploadRows.PartRow::part)
                    .toList();
        }
    }

    /** Turns some parts of an upload into the object of its key. */
    public record Complete(
            ObjectName name, String uploadId, List<UploadPart> parts, Digests digests, Condition condition)
            implements Request.Change<ObjectInfo> {
        @Override
        public ObjectInfo apply(ContentChange change) {
            Upload upload = UploadRows.get(change.rows(), name, uploadId);
            Optional<ObjectRows.Row> replaced = ObjectRows.findForWrite(change.rows(), name, condition);
            List<Span> spans = new ArrayList<>();
            Set<Integer> taken = new HashSet<>();
            for (UploadPart part : parts) {
                if (!taken.add(part.number())) {
                    throw new IllegalArgumentException("upload part " + part.number() + " is named twice");
                }
                spans.addAll(contentOf(change.rows(), part));
            }
            UploadRows.end(change, name, uploadId, taken);
            ObjectInfo info = new ObjectInfo(
                    Span.totalLength(spans), change.rows().now(), digests, upload.attributes(), uploadId, parts.size());
            ObjectRows.put(change, name, replaced, new ObjectRows.Row(info, change.join(spans)), parts);
            return info;
        }

        /** A part that was sent again with the same bytes is still the part that the caller saw. */
        private List<Span> contentOf(Rows rows, UploadPart part) {
            return UploadRows.findPart(rows, name, uploadId, part.number())
                    .filter(row -> row.part().size() == part.size()
                            && row.part().digests().equals(part.digests()))
                    .orElseThrow(() -> new RefusedException(Refusal.PART_CHANGED))
                    .content();
        }
    }

    /** Ends an upload, and discards its parts. */
    public record Abort(ObjectName name, String uploadId) implements Request.Change<Request.Done> {
        @Override
        public Done apply(ContentChange change) {
            UploadRows.get(change.rows(), name, uploadId);
            UploadRows.end(change, name, uploadId, Set.of());
            return Done.DONE;
        }
    }

    /** Reads a page of a bucket's uploads. */
    public record ListPage(
            BucketId bucket, ListQuery query, @Nullable String afterUploadId)
            implements Request.Query<Listing<Upload>> {
        @Override
        public Listing<Upload> answer(ContentRead read) {
            Lister<Upload> lister = new Lister<>(UploadRows.UPLOADS, bucket, query, (_, in) -> Upload.decode(in));
            return afterUploadId == null
                    ? lister.list(read.rows())
                    : lister.listFrom(
                            read.rows(),
                            UploadRows.uploadKey(new ObjectName(bucket, query.after()), afterUploadId)
                                    .successor());
        }
    }
}
