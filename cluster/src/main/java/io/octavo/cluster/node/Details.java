package io.octavo.cluster.node;

import io.octavo.cluster.background.Activity;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.upkeep.Scrub;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** What a node adds to the status of its store, beyond its pulse. */
record Details(long lostBlobs, Scrub.Status scrub, List<Activity> activities) {
    private static final Format<Progress.Unit> UNIT = Format.of(Progress.Unit.class);

    static final Format<Details> FORMAT = new Format<>(Details::encode, Details::decode);

    /** Adds those of another node, whose work is named as that node's. */
    Details plus(Details other, NodeId node) {
        Stream<Activity> elsewhere = other.activities.stream()
                .map(work -> new Activity(
                        work.name() + " on node " + node,
                        work.unit(),
                        work.done(),
                        work.total(),
                        work.left(),
                        work.problem()));
        return new Details(
                lostBlobs + other.lostBlobs,
                new Scrub.Status(
                        scrub.running() || other.scrub.running(),
                        scrub.verifiedBytes() + other.scrub.verifiedBytes(),
                        scrub.damagedBlobs() + other.scrub.damagedBlobs(),
                        Stream.concat(
                                        scrub.suspects().stream(),
                                        other.scrub.suspects().stream().map(path -> Path.of(node + ":" + path)))
                                .toList()),
                Stream.concat(activities.stream(), elsewhere).toList());
    }

    private void encode(Encoder out) {
        out.varint(lostBlobs)
                .flag(scrub.running())
                .varint(scrub.verifiedBytes())
                .varint(scrub.damagedBlobs());
        out.list(scrub.suspects(), (path, item) -> item.string(path.toString()));
        out.list(activities, (work, item) -> {
            UNIT.write(work.unit(), item.string(work.name()));
            item.varint(work.done()).varint(work.total());
            item.optional(work.left(), (left, _) -> item.varint(left.toMillis()));
            item.optional(work.problem(), Format.TEXT::write);
        });
    }

    private static Details decode(Decoder in) {
        return new Details(
                in.varint(),
                new Scrub.Status(in.flag(), in.varint(), in.varint(), in.list(item -> Path.of(item.string()))),
                in.list(item -> new Activity(
                        item.string(),
                        UNIT.read(item),
                        item.varint(),
                        item.varint(),
                        item.optional(_ -> Duration.ofMillis(item.varint())),
                        item.optional(Decoder::string))));
    }
}
