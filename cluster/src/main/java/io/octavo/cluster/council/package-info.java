/** The keeper of a cluster's map. */
@NullMarked
package io.octavo.cluster.council;

import org.jspecify.annotations.NullMarked;
