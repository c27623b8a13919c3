package io.octavo.gateway.multipart;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.model.UploadPart;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.object.ETags;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The upload parts that a client lists to complete an upload, in ascending order. */
record PartList(List<Entry> entries) {
    private static final long PART_BYTES_MIN = 5L << 20;
    private static final String CHECKSUM_ELEMENT = "Checksum";

    /** What the client believes of one upload part. */
    record Entry(int number, String etag, List<Checksum> checksums) {
        static Entry read(XmlElement xml) {
            List<Checksum> checksums = new ArrayList<>();
            for (XmlElement child : xml.children()) {
                if (child.name().startsWith(CHECKSUM_ELEMENT) && !child.value().isEmpty()) {
                    String algorithm = child.name().substring(CHECKSUM_ELEMENT.length());
                    checksums.add(ChecksumText.parsePlain(ChecksumText.parseAlgorithm(algorithm), child.value()));
                }
            }
            return new Entry(
                    xml.required("PartNumber").integer(),
                    ETags.unquote(xml.required("ETag").value()),
                    checksums);
        }

        boolean describes(UploadPart part) {
            return number == part.number()
                    && etag.equalsIgnoreCase(part.digests().etag())
                    && checksums.stream()
                            .allMatch(checksum -> checksum.equals(part.digests().checksum()));
        }
    }

    static PartList parse(Bytes document) {
        // AWS does not look at the root's name, and some clients rely on that.
        List<Entry> entries = XmlReader.parse(document).allowing(Set.of("Part")).children().stream()
                .map(Entry::read)
                .toList();
        if (entries.isEmpty()) {
            throw XmlElement.malformed("there must be at least one <Part>.");
        }
        for (int i = 1; i < entries.size(); i++) {
            if (entries.get(i).number() <= entries.get(i - 1).number()) {
                throw S3Error.INVALID_PART_ORDER.exception();
            }
        }
        return new PartList(entries);
    }

    /** Picks the listed parts from those that were uploaded, and checks that they can make an object. */
    List<UploadPart> select(List<UploadPart> uploaded) {
        Map<Integer, UploadPart> byNumber =
                uploaded.stream().collect(Collectors.toMap(UploadPart::number, part -> part));
        List<UploadPart> selected = new ArrayList<>();
        for (Entry entry : entries) {
            UploadPart part = byNumber.get(entry.number());
            if (part == null || !entry.describes(part)) {
                throw S3Error.INVALID_PART
                        .exception()
                        .withDetail("PartNumber", Integer.toString(entry.number()))
                        .withDetail("ETag", entry.etag());
            }
            selected.add(part);
        }
        selected.subList(0, selected.size() - 1).forEach(PartList::checkSize);
        return selected;
    }

    boolean describes(List<UploadPart> parts) {
        return parts.size() == entries.size()
                && IntStream.range(0, parts.size()).allMatch(i -> entries.get(i).describes(parts.get(i)));
    }

    private static void checkSize(UploadPart part) {
        if (part.size() < PART_BYTES_MIN) {
            throw S3Error.ENTITY_TOO_SMALL
                    .exception("Every upload part but the last must have at least 5 MiB.")
                    .withDetail("PartNumber", Integer.toString(part.number()))
                    .withDetail("ProposedSize", Long.toString(part.size()))
                    .withDetail("MinSizeAllowed", Long.toString(PART_BYTES_MIN));
        }
    }
}
