/**
 * One voter's Ratis server, and all that knows of Ratis: its folder, its settings, its state machine, and its messages on
 * the cluster's network. It puts proposals in order. Whether a map has taken effect is not decided here.
 */
@NullMarked
package io.octavo.cluster.council.raft;

import org.jspecify.annotations.NullMarked;
