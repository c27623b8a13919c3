package io.octavo.cluster.model;

import org.jspecify.annotations.Nullable;

/**
 * An object with bytes that cannot be read any more.
 *
 * @param version null if they belong to a part of an upload that has not been completed
 * @param latest whether it is the current object of its key
 */
public record LostObject(
        String bucket, String key, @Nullable VersionId version, boolean latest) {}
