package io.octavo.cluster.model;

/**
 * Asks for a page of a bucket, in UTF-8 byte order. An empty string means that there is no prefix, delimiter or marker.
 *
 * @param after only keys and common prefixes greater than this are listed
 * @param limit counts entries and common prefixes together
 */
public record ListQuery(String prefix, String delimiter, String after, int limit) {}
