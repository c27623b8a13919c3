/** Clusters of real processes under faults. Those that need a cluster to themselves are long, but for a short chaos. */
@NullMarked
package io.octavo.s3tests.cluster;

import org.jspecify.annotations.NullMarked;
