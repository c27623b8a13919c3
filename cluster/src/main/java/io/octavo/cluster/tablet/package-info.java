/**
 * A tablet: a sorted table whose changes are journaled to a group and whose checkpoints are blobs. It knows nothing of
 * what its rows mean.
 */
@NullMarked
package io.octavo.cluster.tablet;

import org.jspecify.annotations.NullMarked;
