/**
 * The group proxy: cuts blobs into parts, places them on the VDisks of a group, and reads them back through failures.
 * It reaches disks only as {@link io.octavo.storage.vdisk.VDisk}s, and knows nothing of what blobs hold.
 */
@NullMarked
package io.octavo.cluster.group;

import org.jspecify.annotations.NullMarked;
