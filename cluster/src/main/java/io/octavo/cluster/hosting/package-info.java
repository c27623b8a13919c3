/** Runs the tablets that the cluster map gives to this node, and takes requests to them. */
@NullMarked
package io.octavo.cluster.hosting;

import org.jspecify.annotations.NullMarked;
