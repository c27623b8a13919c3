/**
 * Buckets, keys, objects and uploads, as the gateway sees them. Every call blocks, and is meant for a virtual thread.
 * A request that the stored state rules out throws {@link io.octavo.cluster.model.RefusedException}; a failure below
 * throws {@link io.octavo.storage.blob.StorageException}, and may still have taken effect.
 */
@NullMarked
package io.octavo.cluster.catalog;

import org.jspecify.annotations.NullMarked;
