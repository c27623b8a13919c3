/**
 * A medium without a filesystem: named files on a block device, or in one preallocated file. An allocation table says
 * which extents each file has. Knows nothing of what the files hold.
 */
@NullMarked
package io.octavo.storage.volume;

import org.jspecify.annotations.NullMarked;
