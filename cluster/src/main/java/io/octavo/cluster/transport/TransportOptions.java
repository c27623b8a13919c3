package io.octavo.cluster.transport;

/**
 * Both addresses are {@code HOST:PORT}, with an IPv6 host in brackets.
 *
 * @param address where the others reach this node
 * @param listen where it binds; its own connections come from this host too, unless that is a wildcard
 */
public record TransportOptions(String address, String listen, ClusterSecret secret) {}
