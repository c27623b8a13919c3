/**
 * Which node runs which tablet. The leader names owners in the map; an owner takes generations from the map, and serves
 * them under one lease that it keeps renewing.
 */
@NullMarked
package io.octavo.cluster.tenancy;

import org.jspecify.annotations.NullMarked;
