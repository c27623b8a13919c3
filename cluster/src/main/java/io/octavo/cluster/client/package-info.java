/**
 * The catalog's side in a gateway: turns its calls into requests to tablets, and moves the bytes of objects straight to
 * and from the groups within a memory budget. Blocking code, for virtual threads.
 */
@NullMarked
package io.octavo.cluster.client;

import org.jspecify.annotations.NullMarked;
