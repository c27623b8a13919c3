package io.octavo.storage.salvage;

import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Slot;
import java.util.List;

/**
 * A disk that has been rebuilt.
 *
 * @param label its map is empty unless a label file was found
 * @param staleSegments were left out, because the roster shows that they had been deleted
 * @param missingBlocks are known to be missing; more may be
 * @param parts the copies of parts whose start was found, dead or alive
 * @param strayParts more of those, which are ignored because their VDisk was dropped or is not known
 */
public record Salvaged(
        DiskLabel label,
        boolean rosterFound,
        List<Slot> slots,
        int segments,
        int staleSegments,
        long blocks,
        long missingBlocks,
        long parts,
        long strayParts) {}
