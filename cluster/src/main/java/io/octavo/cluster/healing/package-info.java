/**
 * Keeps every live blob whole, and nothing else on the disks. A sweep compares a group's inventories with what the owners
 * of its blobs hold alive, which finds missing parts and orphans alike; the mender repairs the single blobs that reads,
 * writes and scrubs report. Neither keeps state that a restart could lose.
 */
@NullMarked
package io.octavo.cluster.healing;

import org.jspecify.annotations.NullMarked;
