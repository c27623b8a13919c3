package io.octavo.storage.vdisk;

import io.octavo.storage.blob.BlobId;
import java.util.List;

/**
 * A page of the parts on a VDisk, in id order.
 *
 * @param more whether the range goes on after this page
 * @param certain whether a part of the range that is not listed is one that the VDisk never had
 */
public record Inventory(List<BlobId> parts, boolean more, boolean certain) {}
