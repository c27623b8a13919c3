package io.octavo.storage.vdisk;

import io.octavo.storage.bytes.Bytes;

/** What a VDisk knows of a part. */
public sealed interface PartAnswer {
    /** The part is synced here, and these bytes of it have passed their checksums. */
    record Present(Bytes data) implements PartAnswer {}

    /** The VDisk never acknowledged the part, or was told to drop it. */
    record NeverHad() implements PartAnswer {}

    /** The part is damaged, or the VDisk has lost data and cannot tell whether it held the part. */
    record Unknown(String reason) implements PartAnswer {}
}
