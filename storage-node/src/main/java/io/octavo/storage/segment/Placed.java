package io.octavo.storage.segment;

/** A packet and where it lies. A part that a scan has found comes without its data. */
public record Placed(Packet packet, Extent extent) {}
