/** Copies of a tablet's table as blobs in channel 1, each immutable file stored once. */
@NullMarked
package io.octavo.cluster.checkpoint;

import org.jspecify.annotations.NullMarked;
