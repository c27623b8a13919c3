package io.octavo.gateway.template;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.multipart.JoinedDigests;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hashes an object as it would have been had it been uploaded in parts of certain sizes. */
final class PartHashes {
    private final ObjectInfo object;
    private final List<Long> sizes;
    private final @Nullable ChecksumAlgorithm algorithm;
    private final List<UploadPart> parts = new ArrayList<>();
    private Hasher md5 = Hasher.of(ChecksumAlgorithm.MD5);
    private @Nullable Hasher other;
    private long filled;

    PartHashes(ObjectInfo object, List<Long> sizes) {
        this.object = object;
        this.sizes = sizes;
        Checksum checksum = object.digests().checksum();
        algorithm = checksum == null || !isMultipart() ? null : checksum.algorithm();
        other = algorithm == null ? null : Hasher.of(algorithm);
        endFullParts();
    }

    void update(Bytes bytes) {
        for (Bytes rest = bytes; !rest.isEmpty(); ) {
            Bytes piece = rest.slice(0, (int) Math.min(rest.length(), sizes.get(parts.size()) - filled));
            md5.update(piece);
            if (other != null) {
                other.update(piece);
            }
            filled += piece.length();
            rest = rest.sliceFrom(piece.length());
            endFullParts();
        }
    }

    /** After the last byte. */
    boolean giveEtag() {
        return object.digests()
                .etag()
                .equalsIgnoreCase(
                        isMultipart()
                                ? JoinedDigests.etag(parts)
                                : parts.getFirst().digests().etag());
    }

    List<UploadPart> parts() {
        return isMultipart() ? List.copyOf(parts) : List.of();
    }

    private boolean isMultipart() {
        return PartSizes.countOf(object.digests().etag()) > 0;
    }

    private void endFullParts() {
        while (parts.size() < sizes.size() && filled == sizes.get(parts.size())) {
            Checksum checksum = other == null ? null : new Checksum(requireNonNull(algorithm), other.finish(), 0);
            parts.add(new UploadPart(
                    parts.size() + 1,
                    filled,
                    object.modified(),
                    new Digests(HexFormat.of().formatHex(md5.finish().toArray()), checksum)));
            md5 = Hasher.of(ChecksumAlgorithm.MD5);
            other = algorithm == null ? null : Hasher.of(algorithm);
            filled = 0;
        }
    }
}
