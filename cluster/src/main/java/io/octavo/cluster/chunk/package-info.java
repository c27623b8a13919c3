/**
 * What deduplicated objects are made of: chunks, the sectors that list them, the packs that hold them, and the rows of a
 * bucket's chunk index. Nothing here waits, or asks another tablet.
 */
@NullMarked
package io.octavo.cluster.chunk;

import org.jspecify.annotations.NullMarked;
