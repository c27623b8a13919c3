package io.octavo.cluster.model;

/** A key in a bucket. */
public record ObjectName(BucketId bucket, String key) {}
