/**
 * The format of segments: checksummed blocks that hold packets. Appends batches, reads parts, and tells a torn tail from
 * damage. Knows nothing of which segments a disk has, or of what is still live in them.
 */
@NullMarked
package io.octavo.storage.segment;

import org.jspecify.annotations.NullMarked;
