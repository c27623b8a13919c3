/**
 * Deduplication across tablets: the requests to a chunk index, storing and finding chunks through them, and the routines
 * that give space back. Asynchronous.
 *
 * <p>A chunk is claimed for a sector before an upload relies on it, in the change that says whether it is stored. It is
 * released only once the sector's owner has said that the sector can never be tagged again. Both may be repeated, delayed
 * or overtaken.
 */
@NullMarked
package io.octavo.cluster.dedup;

import org.jspecify.annotations.NullMarked;
