/**
 * How nodes call each other: typed calls over a {@link io.octavo.cluster.wire.Network}. It knows nothing of what the
 * calls mean, and neither sockets nor threads, so a simulation can stand behind it.
 */
@NullMarked
package io.octavo.cluster.wire;

import org.jspecify.annotations.NullMarked;
