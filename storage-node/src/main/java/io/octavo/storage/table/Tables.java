package io.octavo.storage.table;

import java.nio.file.Path;

/** Opens tables. */
public interface Tables {
    /** Opens the table in a folder, or creates it there. A damaged one is a {@link TableException}. */
    Table open(Path folder);

    /** Removes a closed table's folder, whatever state it is in. */
    void destroy(Path folder);

    /** Whether an exported file of this name never changes. */
    boolean isImmutable(String fileName);

    /** Reads all of an exported file that never changes. Damage is a {@link TableException}. Blocks. */
    void verifyFile(Path file);

    /** The same for the other files of an export, which say what it consists of. It changes none. */
    void verifyListing(Path export);
}
