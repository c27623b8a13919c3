package io.octavo.cluster.model;

/** Names one life of a bucket. Ids are never reused. */
public record BucketId(long value) {}
