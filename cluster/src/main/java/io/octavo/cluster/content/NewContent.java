package io.octavo.cluster.content;

import io.octavo.cluster.span.Slice;
import io.octavo.storage.bytes.Bytes;
import java.util.List;

/** Bytes that a change is to take over. */
public sealed interface NewContent {
    /** Few enough to ride in the journal entry. */
    record Small(Bytes bytes) implements NewContent {}

    /** Ranges of synced blobs of any tablets: those written under the reservation, and those that other contents tag. */
    record InBlobs(Reservation reservation, List<Slice.Stored> slices) implements NewContent {}
}
