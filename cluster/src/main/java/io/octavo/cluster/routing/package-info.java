/** Finds the tablet of a request in the cluster map, and tries again while the map and the tablets disagree. */
@NullMarked
package io.octavo.cluster.routing;

import org.jspecify.annotations.NullMarked;
