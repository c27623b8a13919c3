/** Clusters of real processes under faults. Those that need a cluster to themselves are long. */
@NullMarked
package io.octavo.s3tests.cluster;

import org.jspecify.annotations.NullMarked;
