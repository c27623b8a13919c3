package io.octavo.cluster.keyed;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.FrameSizes;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.bytes.Bytes;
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
            @Nullable ChecksumPlan checksum,
            List<Attributes.Field> asked)
            implements Request.Change<Upload>, Addressed.ToKey {
        @Override
        public Upload apply(ContentChange change) {
            Usage usage = Usage.ofOpen(change.rows(), name.bucket());
            if (change.storeIsFull()) {
                throw new RefusedException(Refusal.STORE_FULL);
            }
            if (!attributes.lock().equals(Lock.NONE)) {
                usage.requireLockEnabled();
            }
            Upload upload = new Upload(name.key(), uploadId, change.rows().now(), attributes, checksum, asked);
            change.rows().put(UploadRows.uploadKey(name, uploadId), RowFormat.value(upload::encode));
            return upload;
        }
    }

    /** Reads an upload. */
    public record Get(ObjectName name, String uploadId) implements Request.Query<Upload>, Addressed.ToKey {
        @Override
        public Upload answer(ContentRead read) {
            return UploadRows.get(read.rows(), name, uploadId);
        }
    }

    /** Reads the headers that began an upload, which may have been completed. */
    public record Asked(ObjectName name, String uploadId)
            implements Request.Query<List<Attributes.Field>>, Addressed.ToKey {
        @Override
        public List<Attributes.Field> answer(ContentRead read) {
            return RowFormat.find(read.rows(), UploadRows.uploadKey(name, uploadId), Upload::decode)
                    .map(Upload::asked)
                    .orElseGet(
                            () -> ObjectRows.joined(read.rows(), name, uploadId).asked());
        }
    }

    /** Makes new bytes a part of an upload. */
    public record PutPart(ObjectName name, String uploadId, int number, NewContent content, Digests digests)
            implements Request.Commit<UploadPart>, Addressed.ToKey {
        @Override
        public UploadPart apply(ContentChange change) {
            Transaction rows = change.rows();
            boolean encrypted =
                    UploadRows.get(rows, name, uploadId).attributes().encryption() != null;
            UploadPart part = new UploadPart(
                    number, encrypted ? FrameSizes.plain(storedLength()) : storedLength(), rows.now(), digests);
            Optional<UploadRows.PartRow> replaced = UploadRows.findPart(rows, name, uploadId, number);
            Usage.ofOpen(rows, name.bucket())
                    .plus(
                            0,
                            part.size() - replaced.map(old -> old.part().size()).orElse(0L))
                    .put(rows, name.bucket());
            replaced.ifPresent(old -> change.discard(old.content()));
            UploadRows.putPart(rows, name, uploadId, new UploadRows.PartRow(part, change.adopt(content)));
            return part;
        }
    }

    /** Reads a page of an upload's parts. */
    public record Parts(ObjectName name, String uploadId, int after, int limit)
            implements Request.Query<List<UploadPart>>, Addressed.ToKey {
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
            implements Request.Change<ObjectInfo>, Addressed.ToKey {
        @Override
        public ObjectInfo apply(ContentChange change) {
            Upload upload = UploadRows.get(change.rows(), name, uploadId);

            List<Span> spans = new ArrayList<>();
            Set<Integer> taken = new HashSet<>();
            for (UploadPart part : parts) {
                if (!taken.add(part.number())) {
                    throw new IllegalArgumentException("upload part " + part.number() + " is named twice");
                }
                spans.addAll(contentOf(change.rows(), part));
            }
            long bytesFreed = UploadRows.end(change, name, uploadId, taken);
            long size = parts.stream().mapToLong(UploadPart::size).sum();
            KeyChange.Contents contents =
                    new KeyChange.Contents(size, digests, attributes(upload), uploadId, parts.size(), null);
            change.rows()
                    .put(
                            ObjectRows.partListKey(name, uploadId),
                            RowFormat.value(new JoinedUpload(parts, upload.asked())::encode));
            return new KeyChange(change, name).put(condition, contents, bytesFreed, () -> change.join(spans));
        }

        private Attributes attributes(Upload upload) {
            Encryption encryption = upload.attributes().encryption();
            return encryption == null
                    ? upload.attributes()
                    : upload.attributes()
                            .withEncryption(encryption.covering(parts.stream()
                                    .map(part -> new Encryption.Run(part.number(), 1, part.size()))
                                    .toList()));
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
    public record Abort(ObjectName name, String uploadId) implements Request.Change<Request.Done>, Addressed.ToKey {
        @Override
        public Done apply(ContentChange change) {
            UploadRows.get(change.rows(), name, uploadId);
            Usage.ofOpen(change.rows(), name.bucket())
                    .plus(0, -UploadRows.end(change, name, uploadId, Set.of()))
                    .put(change.rows(), name.bucket());
            return Done.DONE;
        }
    }

    /** Drops one upload of a bucket that has been closed. Answers where to go on, unless that was all. */
    public record Purge(Bytes point) implements Request.Change<Optional<Bytes>>, Addressed.ToPoint {
        @Override
        public Optional<Bytes> apply(ContentChange change) {
            BucketId bucket = Points.bucketOf(point);
            KeyRange here = KeyRange.of(change.rows()).within(KeyRange.of(bucket));
            Optional<Upload> upload = UploadRows.any(change.rows(), here);
            upload.ifPresent(
                    found -> UploadRows.end(change, new ObjectName(bucket, found.key()), found.id(), Set.of()));
            return Optional.of(upload.isPresent() ? point : here.end()).filter(KeyRange.of(bucket)::contains);
        }
    }

    /** Reads a stretch of a bucket's uploads. */
    public record ListPage(
            Bytes point, ListQuery query, @Nullable String afterUploadId)
            implements Request.Query<Stretch<Upload>>, Addressed.ToPoint {
        @Override
        public Stretch<Upload> answer(ContentRead read) {
            Lister<Upload> lister = new Lister<>(UploadRows.UPLOADS, point, query, (_, in) -> Upload.decode(in));
            ObjectName marker = new ObjectName(Points.bucketOf(point), query.after());
            return lister.list(
                    read.rows(),
                    KeyRange.of(read.rows()),
                    afterUploadId == null
                            ? lister.afterMarker()
                            : UploadRows.uploadKey(marker, afterUploadId).successor());
        }
    }
}
