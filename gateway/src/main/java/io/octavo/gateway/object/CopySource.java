package io.octavo.gateway.object;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.Checksum;
import io.octavo.cluster.model.ChecksumAlgorithm;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.gateway.access.Permission;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.call.VersionIds;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.route.Target;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The object that a copy reads, open and checked against the caller's permission and the request's conditions. */
public final class CopySource implements AutoCloseable {
    private static final String HEADER = "x-amz-copy-source";
    private static final String VERSION_QUERY = "?versionId=";

    private final ObjectName name;
    private final Download download;

    private CopySource(ObjectName name, Download download) {
        this.name = name;
        this.download = download;
    }

    public static CopySource open(Call call, Catalog catalog) {
        Target target = parse(requireNonNull(call.headers().get(HEADER)));
        Bucket bucket = catalog.buckets()
                .find(target.bucket())
                .orElseThrow(() -> Refusals.explain(Refusal.NO_SUCH_BUCKET, target));
        call.require(Permission.GET_OBJECT, bucket, target.key());
        call.requireExpectedOwner("x-amz-source-expected-bucket-owner", bucket);
        ObjectName name = new ObjectName(bucket.id(), target.key());
        Download download =
                catalog.objects().open(name).orElseThrow(() -> Refusals.explain(Refusal.NO_SUCH_KEY, target));
        try {
            ReadConditions.ofCopy(call.headers()).requireAll(download.info());
            return new CopySource(name, download);
        } catch (RuntimeException e) {
            download.close();
            throw e;
        }
    }

    static Target parse(String header) {
        int query = header.indexOf(VERSION_QUERY);
        if (query >= 0) {
            VersionIds.check(header.substring(query + VERSION_QUERY.length()));
        }
        Target target = Target.ofPath(PercentEncoding.decode(query < 0 ? header : header.substring(0, query)));
        if (target.bucket().isEmpty() || target.key().isEmpty()) {
            throw S3Exception.invalidArgument(HEADER, header, "The source of a copy must have the form bucket/key.");
        }
        Target.checkKeyLength(target.key());
        return target;
    }

    public ObjectInfo info() {
        return download.info();
    }

    /** The bytes that an {@code x-amz-copy-source-range} header selects, or all of them if it is null. */
    public ByteRange range(@Nullable String header) {
        ByteRange range = ByteRange.ofCopyHeader(header, info().size());
        Intake.checkCopySize(range.length());
        return range;
    }

    /** The MD5 of a range, and its checksum if one is wanted. The bytes are read only if the source's do not apply. */
    public Digests digests(ByteRange range, @Nullable ChecksumAlgorithm wanted) {
        Digests known = info().digests();
        if (range.length() == info().size() && !known.etag().contains("-")) {
            Checksum checksum = known.checksum();
            if (wanted == null) {
                return new Digests(known.etag(), null);
            }
            if (checksum != null && checksum.algorithm() == wanted && checksum.parts() == 0) {
                return known;
            }
        }
        Hasher md5 = Hasher.of(ChecksumAlgorithm.MD5);
        Hasher other = wanted == null ? null : Hasher.of(wanted);
        download.read(range.offset(), range.length(), slice -> {
            md5.update(slice);
            if (other != null) {
                other.update(slice);
            }
        });
        return new Digests(
                HexFormat.of().formatHex(md5.finish().toArray()),
                other == null ? null : new Checksum(requireNonNull(wanted), other.finish(), 0));
    }

    public void shareInto(Draft draft, ByteRange range) {
        draft.share(download, range.offset(), range.length());
    }

    ObjectName name() {
        return name;
    }

    @Override
    public void close() {
        download.close();
    }
}
