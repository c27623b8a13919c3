package io.octavo.cluster.split;

import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.storage.table.Mutation;
import java.util.List;

/**
 * What a parent answers a child that asks for its range.
 *
 * @param manifest a checkpoint of the parent, whose blobs last only until the parent's next
 * @param first what makes those rows the child's own
 */
public record Bequest(Manifest manifest, List<Mutation> first) {}
