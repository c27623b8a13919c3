/**
 * The blocking core of a disk: keeps segments, roster and index in agreement through commits, recovery, compaction and
 * scrubbing. It queues nothing. Whatever changes the disk is called by one writer at a time.
 */
@NullMarked
package io.octavo.storage.engine;

import org.jspecify.annotations.NullMarked;
