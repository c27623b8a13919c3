package io.octavo.cluster.model;

/**
 * A document that configures a bucket. The gateway gives it meaning, except for the lifecycle. The constants' names are
 * stored.
 */
public enum BucketSetting {
    ACL,
    CORS,
    DEDUP,
    ENCRYPTION,
    LIFECYCLE,
    OWNERSHIP,
    POLICY,
    PUBLIC_ACCESS_BLOCK,
    TAGS,
    VERIFIED
}
