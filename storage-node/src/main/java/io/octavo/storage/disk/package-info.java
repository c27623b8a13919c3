/**
 * A disk as the rest of the store sees it. {@link io.octavo.storage.disk.DiskFolder} locks, inspects and formats one,
 * and opens it as a {@link io.octavo.storage.disk.Disk}, which puts queues and futures in front of the engine.
 */
@NullMarked
package io.octavo.storage.disk;

import org.jspecify.annotations.NullMarked;
