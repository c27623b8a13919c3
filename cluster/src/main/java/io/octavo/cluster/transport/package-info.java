/**
 * The {@link io.octavo.cluster.wire.Network} of real nodes: frames over TLS, keyed by the cluster secret. Vert.x gives
 * it threads and sockets, and it reads and writes their Netty channels itself, to copy less. Calls travel one way on a
 * connection, and all that belongs to a connection is confined to one {@link io.octavo.cluster.transport.Loop}. The
 * protocol is in docs/formats/wire.md.
 */
@NullMarked
package io.octavo.cluster.transport;

import org.jspecify.annotations.NullMarked;
