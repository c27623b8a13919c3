/**
 * Keeps the map of a cluster. Ratis puts changes in order, and the labels of the voters make them last: a map takes
 * effect once a majority of its voters hold it there. So the state of Ratis is a cache, from which any voter, or all, may
 * be parted. An epoch names one map, whatever the reign. docs/formats/council.md has the protocol.
 *
 * <p>Handlers and public methods do not block. What takes several steps is straight-line code in a chore, which waits on
 * a thread of the scheduler.
 */
@NullMarked
package io.octavo.cluster.council;

import org.jspecify.annotations.NullMarked;
