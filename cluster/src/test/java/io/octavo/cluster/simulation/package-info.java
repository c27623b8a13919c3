/** A whole store on one thread, with drives and a power supply that fail as a seed decides. See docs/simulator.md. */
@NullMarked
package io.octavo.cluster.simulation;

import org.jspecify.annotations.NullMarked;
