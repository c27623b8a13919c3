package io.octavo.storage.disk;

import io.octavo.storage.label.DiskLabel;
import java.util.List;

/** What was found where a disk is expected. */
public sealed interface FolderContents {
    /** Nothing, or only the start of a format that was interrupted. {@code missing} if there is not even a folder. */
    record Blank(boolean missing) implements FolderContents {}

    /** No disk, but files of someone else's, of which these are the first few. On a device, where its data starts. */
    record Foreign(List<String> names) implements FolderContents {}

    /** The remains of a disk without a readable label, or a folder that cannot be read at all. */
    record Damaged(String reason) implements FolderContents {}

    /** A disk that a later release has written. */
    record Newer(String reason) implements FolderContents {}

    record Labelled(DiskLabel label) implements FolderContents {}

    /** Another process, or another part of this one, holds the lock. */
    record Busy() implements FolderContents {}
}
