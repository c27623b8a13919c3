package io.octavo.storage.salvage;

import io.octavo.storage.label.DiskLabel;
import org.jspecify.annotations.Nullable;

/**
 * An incarnation of a disk of which an image holds something.
 *
 * @param label null if neither a label nor the start of any segment is left; such a disk cannot be rebuilt
 * @param segments and {@code blocks} include deleted ones that have not been overwritten
 */
public record FoundDisk(long incarnation, @Nullable DiskLabel label, int segments, long blocks) {}
