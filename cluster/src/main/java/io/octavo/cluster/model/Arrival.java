package io.octavo.cluster.model;

import java.util.List;

/**
 * A version that was made elsewhere, and keeps its place, its time and its digests.
 *
 * @param parts those that it was uploaded in, if they are known
 */
public record Arrival(ObjectInfo version, List<UploadPart> parts) {}
