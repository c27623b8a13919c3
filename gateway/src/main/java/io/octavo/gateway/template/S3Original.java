package io.octavo.gateway.template;

import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.template.Template;
import io.octavo.cluster.template.TemplateException;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.ObjectCipher;
import io.octavo.gateway.object.ETags;
import io.octavo.gateway.remote.RemoteReply;
import io.octavo.gateway.remote.RemoteRequest;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An object on an S3 server. Every read names its ETag, so it never mixes the bytes of two. */
final class S3Original implements Template.Original {
    private static final int SLICE_BYTES = 128 << 10;

    private final RemoteBucket remote;
    private final Bucket bucket;
    private final Ciphers ciphers;
    private final String key;
    private final ObjectInfo info;
    private final boolean encrypted;
    private @Nullable ObjectCipher cipher;

    S3Original(RemoteBucket remote, Bucket bucket, Ciphers ciphers, String key, ObjectInfo info, boolean encrypted) {
        this.remote = remote;
        this.bucket = bucket;
        this.ciphers = ciphers;
        this.key = key;
        this.info = info;
        this.encrypted = encrypted;
    }

    @Override
    public ObjectInfo info() {
        return info;
    }

    @Override
    public List<UploadPart> parts() {
        List<Long> sizes = info.partCount() == 0 ? List.of() : PartSizes.ask(remote, key, info);
        return IntStream.range(0, sizes.size())
                .mapToObj(index -> new UploadPart(index + 1, sizes.get(index), info.modified(), new Digests("", null)))
                .toList();
    }

    /** A connection that breaks is taken up where it broke. */
    @Override
    public void read(long offset, long length, Consumer<Bytes> sink) {
        if (length == 0) {
            return;
        }
        long end = offset + length;
        AtomicLong position = new AtomicLong(offset);
        remote.ask(() -> request(position.get(), end), position::get, reply -> {
            requireRange(reply.orThrow(), position.get(), end);
            while (position.get() < end) {
                byte[] slice = new byte[(int) Math.min(SLICE_BYTES, end - position.get())];
                if (reply.body().readNBytes(slice, 0, slice.length) < slice.length) {
                    throw new IOException("an object ends before its length");
                }
                position.addAndGet(slice.length);
                sink.accept(Bytes.wrap(slice));
            }
            return keepConnection(reply);
        });
    }

    @Override
    public long storedLength() {
        return cipher().storedLength(info.size());
    }

    @Override
    public Arrival copyTo(Draft draft, LongConsumer onBytes) {
        List<List<Long>> layouts = info.partCount() > 0
                ? List.of(PartSizes.ask(remote, key, info))
                : PartSizes.guess(info.size(), PartSizes.countOf(info.digests().etag()));
        List<PartHashes> hashes =
                layouts.stream().map(sizes -> new PartHashes(info, sizes)).toList();
        Checksum checksum = wholeChecksum();
        ChecksumAlgorithm algorithm = checksum == null ? ChecksumAlgorithm.XXHASH128 : checksum.algorithm();
        Hasher whole = Hasher.of(algorithm);
        cipher().write(draft, Encryption.WHOLE_OBJECT, info.size(), sink -> {
            read(0, info.size(), slice -> {
                hashes.forEach(each -> each.update(slice));
                whole.update(slice);
                sink.accept(slice);
                onBytes.accept(slice.length());
            });
            return info.digests();
        });
        Optional<PartHashes> proven =
                hashes.stream().filter(PartHashes::giveEtag).findFirst();
        verify(proven.isPresent(), new Checksum(algorithm, whole.finish(), 0));
        return arrival(proven.or(
                        () -> hashes.stream().filter(_ -> info.partCount() > 0).findFirst())
                .map(PartHashes::parts)
                .orElse(List.of()));
    }

    /** Where neither the ETag nor a checksum can vouch for the bytes, a second reading has to give the same. */
    private void verify(boolean giveEtag, Checksum ofBytes) {
        Checksum checksum = wholeChecksum();
        if (checksum != null && !checksum.equals(ofBytes)) {
            throw new TemplateException(
                    "the template's bytes do not match their " + checksum.algorithm() + " checksum");
        }
        if (giveEtag || checksum != null) {
            return;
        }
        if (!encrypted && (info.partCount() > 1 || info.digests().etag().matches("\\p{XDigit}{32}"))) {
            throw new TemplateException("the template's bytes do not match their ETag");
        }
        Hasher again = Hasher.of(ofBytes.algorithm());
        read(0, info.size(), again::update);
        if (!again.finish().equals(ofBytes.value())) {
            throw new TemplateException("the template gives other bytes at a second reading");
        }
    }

    private Arrival arrival(List<UploadPart> parts) {
        Encryption encryption = cipher().encryption();
        Attributes attributes = encryption == null
                ? info.attributes()
                : info.attributes()
                        .withEncryption(encryption.covering(
                                List.of(new Encryption.Run(Encryption.WHOLE_OBJECT, 1, info.size()))));
        return new Arrival(
                new ObjectInfo(
                        info.version(),
                        info.size(),
                        info.modified(),
                        info.digests(),
                        attributes,
                        parts.isEmpty() ? null : Template.UPLOAD_ID,
                        parts.size(),
                        null),
                parts);
    }

    private @Nullable Checksum wholeChecksum() {
        Checksum checksum = info.digests().checksum();
        return checksum != null && checksum.parts() == 0 ? checksum : null;
    }

    private ObjectCipher cipher() {
        if (cipher == null) {
            cipher = ciphers.forArrival(bucket, encrypted);
        }
        return cipher;
    }

    private RemoteRequest request(long from, long end) {
        RemoteRequest request = remote.of("GET", key)
                .header("if-match", ETags.quote(info.digests().etag()));
        return end - from == info.size() ? request : request.header("range", "bytes=" + from + "-" + (end - 1));
    }

    private void requireRange(RemoteReply reply, long from, long end) throws IOException {
        boolean isRange = end - from == info.size()
                ? reply.status() == 200
                : ("bytes " + from + "-" + (end - 1) + "/" + info.size()).equals(reply.header("content-range"));
        if (!isRange
                || !RemoteHead.etag(reply.header("etag")).equals(info.digests().etag())) {
            throw new IOException("it sends another object or range than the one asked for");
        }
    }

    /** Reading past the last byte lets the connection be used again. All bytes are there, so a failure does not matter. */
    private static boolean keepConnection(RemoteReply reply) {
        try {
            return reply.body().read() < 0;
        } catch (IOException _) {
            return false;
        }
    }
}
