/** All that a node does for its disks and groups without being asked: placing, healing, scrubbing and compacting segments. */
@NullMarked
package io.octavo.cluster.upkeep;

import org.jspecify.annotations.NullMarked;
