/**
 * Runs a cluster of real processes on loopback addresses, and harms it: its processes, its folders, and the network
 * between its nodes. It needs no privileges.
 */
@NullMarked
package io.octavo.s3tests.nodes;

import org.jspecify.annotations.NullMarked;
