package io.octavo.cluster.ledger;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Position;
import java.util.List;

/**
 * What a borrower says of some blobs: its data barrier was here, and a later snapshot did not hold them. It can tag them
 * again only under a reservation that is not before the barrier, so this stays true however late or often it arrives.
 */
public record Statement(Position barrier, List<BlobId> unheld) {}
