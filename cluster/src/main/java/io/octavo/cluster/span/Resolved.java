package io.octavo.cluster.span;

import io.octavo.cluster.tablet.Serial;
import java.util.List;

/**
 * The first slices of a range of a sequence.
 *
 * @param hold what keeps them alive: the hold that was asked with, or a new one if that has lapsed or is another tablet's
 */
public record Resolved(Serial hold, List<Slice> slices) {}
