package io.octavo.gateway.object;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Refusal;
import io.octavo.gateway.access.Subject;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.call.VersionIds;
import io.octavo.gateway.call.Versions;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.CustomerKey;
import io.octavo.gateway.encryption.ObjectCipher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.route.Target;
import io.octavo.storage.bytes.Bytes;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The object that a copy reads, open and checked against the caller's permission and the request's conditions. */
public final class CopySource implements AutoCloseable {
    private static final String HEADER = "x-amz-copy-source";
    private static final String VERSION_QUERY = "?versionId=";

    private final Subject subject;
    private final Download download;
    private final ObjectCipher cipher;

    /** What the header names. */
    record Address(Target target, @Nullable String versionId) {}

    private CopySource(Subject subject, Download download, ObjectCipher cipher) {
        this.subject = subject;
        this.download = download;
        this.cipher = cipher;
    }

    public static CopySource open(Call call, Catalog catalog, Ciphers ciphers) {
        Address address = parse(requireNonNull(call.headers().get(HEADER)));
        Bucket bucket = catalog.buckets()
                .find(address.target.bucket())
                .orElseThrow(() -> Refusals.explain(Refusal.NO_SUCH_BUCKET, address.target));
        call.requireExpectedOwner("x-amz-source-expected-bucket-owner", bucket);
        Subject subject = Subject.of(bucket, address.target.key(), address.versionId);
        Download download = openVersion(call, catalog, subject);
        try {
            ObjectCipher cipher = ciphers.open(
                    download.info().attributes(),
                    CustomerKey.ofSource(call.headers(), call.access().peer()));
            ReadConditions.ofCopy(call.headers()).requireAll(download.info());
            return new CopySource(subject.with(download.info()), download, cipher);
        } catch (RuntimeException e) {
            download.close();
            throw e;
        }
    }

    private static Download openVersion(Call call, Catalog catalog, Subject subject) {
        try {
            return new Versions(catalog.objects()).open(call.access(), Permission.GET_OBJECT, subject);
        } catch (S3Exception e) {
            throw e.error() == S3Error.METHOD_NOT_ALLOWED
                    ? S3Error.INVALID_REQUEST.exception("The source of a copy cannot be a delete marker.")
                    : e;
        }
    }

    static Address parse(String header) {
        int query = header.indexOf(VERSION_QUERY);
        Target target = Target.ofPath(PercentEncoding.decode(query < 0 ? header : header.substring(0, query)));
        if (target.bucket().isEmpty() || target.key().isEmpty()) {
            throw S3Exception.invalidArgument(HEADER, header, "The source of a copy must have the form bucket/key.");
        }
        Target.checkKeyLength(target.key());
        return new Address(target, query < 0 ? null : header.substring(query + VERSION_QUERY.length()));
    }

    public ObjectInfo info() {
        return download.info();
    }

    public ObjectCipher cipher() {
        return cipher;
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
        return read(range, wanted, _ -> {});
    }

    /** Appends a range of the stored bytes, without moving them where that can be helped. */
    public void shareInto(Draft draft, ByteRange range) {
        draft.share(download, range.offset(), range.length());
    }

    /** Writes a range anew under another cipher, and returns the digests to store with it. */
    public Digests rewrite(
            ByteRange range, @Nullable ChecksumAlgorithm wanted, ObjectCipher target, Draft draft, int partNumber) {
        return target.write(draft, partNumber, range.length(), sink -> read(range, wanted, sink));
    }

    /** Adds the header that says which version was copied. */
    public Response describe(Response response) {
        return response.header("x-amz-copy-source-version-id", VersionIds.ofRead(info().version(), subject));
    }

    /** The source's tags, which the caller must be allowed to read if there are any. */
    List<Attributes.Field> tags(Call call) {
        List<Attributes.Field> tags = info().attributes().tags();
        if (!tags.isEmpty()) {
            call.access().require(Permission.GET_OBJECT_TAGGING, subject);
        }
        return tags;
    }

    /** Whether the request copies its own target without naming a version, as bringing one back would. */
    boolean isCurrentOf(Call call) {
        return subject.versionId() == null
                && subject.bucketName().equals(call.target().bucket())
                && subject.key().equals(call.target().key());
    }

    private Digests read(ByteRange range, @Nullable ChecksumAlgorithm wanted, Consumer<Bytes> sink) {
        Hasher md5 = Hasher.of(ChecksumAlgorithm.MD5);
        Hasher other = wanted == null ? null : Hasher.of(wanted);
        cipher.read(download, range.offset(), range.length(), slice -> {
            md5.update(slice);
            if (other != null) {
                other.update(slice);
            }
            sink.accept(slice);
        });
        return new Digests(
                HexFormat.of().formatHex(md5.finish().toArray()),
                other == null ? null : new Checksum(requireNonNull(wanted), other.finish(), 0));
    }

    @Override
    public void close() {
        download.close();
    }
}
