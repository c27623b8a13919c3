package io.octavo.cluster.council.raft;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The state that Ratis replicates.
 *
 * @param wins the last few proposals that were applied, ending with the one that made this map
 */
public record Minutes(ClusterMap map, List<Win> wins) {
    private static final int WINS_MAX = 256;
    private static final int VERSION = 1;

    /** The id of a proposal, and the epoch to which it was applied. */
    public record Win(long base, long proposal) {}

    static Minutes blank(UUID store) {
        return new Minutes(MapDelta.noMap(store), List.of());
    }

    static Minutes decode(Decoder in) {
        in.version("a snapshot of the council", VERSION);
        return new Minutes(ClusterMap.decode(in), in.list(item -> new Win(item.u64(), item.u64())));
    }

    /** True until the first leader of a reign has proposed the map that it begins with. */
    public boolean isBlank() {
        return map.epoch() == MapDelta.NO_MAP;
    }

    /** The id of the proposal that was applied to an epoch, unless that is to come, long ago, or of another reign. */
    public OptionalLong winnerOn(long epoch) {
        return wins.stream()
                .filter(win -> win.base == epoch)
                .mapToLong(Win::proposal)
                .findAny();
    }

    Minutes after(Proposal proposal) {
        if (proposal.delta().from() != map.epoch()) {
            return this;
        }
        Stream<Win> kept = wins.stream().skip(wins.size() < WINS_MAX ? 0 : 1);
        return new Minutes(
                proposal.delta().applyTo(map),
                Stream.concat(kept, Stream.of(new Win(map.epoch(), proposal.id())))
                        .toList());
    }

    void encode(Encoder out) {
        map.encode(out.u8(VERSION));
        out.list(wins, (win, item) -> item.u64(win.base).u64(win.proposal));
    }
}
