package io.octavo.cluster.peers;

import io.octavo.storage.blob.TabletId;

/**
 * A tablet on the node that hosts it.
 *
 * @param hot whether it gets so many requests that it matters where it runs
 * @param failure why it cannot run; empty if it runs, or is starting for the first time
 */
public record TabletPulse(TabletId id, boolean running, long bytes, boolean hot, String failure) {}
