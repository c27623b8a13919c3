package io.octavo.cluster.version;

/**
 * What a bucket holds, exactly, and the rules under which it takes more.
 *
 * @param versions objects, noncurrent versions and delete markers
 * @param bytes of those, and of the parts of unfinished uploads
 */
public record BucketUsage(long versions, long bytes, BucketRules rules) {}
