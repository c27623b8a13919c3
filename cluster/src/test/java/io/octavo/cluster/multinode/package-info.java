/** Several whole nodes on one simulated clock and network. See docs/simulator.md. */
package io.octavo.cluster.multinode;
