/**
 * The coordinator of a lone node. It finds the store on the disks that it is given, or makes one, keeps the cluster map
 * in their labels, and tells tablets and the group proxy what the map says. It is off the data path.
 */
@NullMarked
package io.octavo.cluster.coordinator;

import org.jspecify.annotations.NullMarked;
