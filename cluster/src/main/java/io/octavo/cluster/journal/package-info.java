/**
 * A tablet's journal: one blob a step in channel 0, written through a bounded pipeline, and recovered by fencing,
 * deciding the tail and following the chain of seals. Asynchronous, over a {@link io.octavo.cluster.group.BlobStore}.
 */
@NullMarked
package io.octavo.cluster.journal;

import org.jspecify.annotations.NullMarked;
