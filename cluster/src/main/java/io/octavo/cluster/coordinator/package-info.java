/**
 * A node's share of the coordinator. It finds the store on the disks that it is given, makes one, or joins one; keeps the
 * cluster map in step with disks and nodes; and tells tablets and the group proxy what the map says. It is off the data
 * path.
 */
@NullMarked
package io.octavo.cluster.coordinator;

import org.jspecify.annotations.NullMarked;
