/**
 * The other nodes as this one sees them: who answers, how quickly, and what each says of its disks and tablets. Their
 * disks are reached through the same interfaces as local ones. It decides nothing about the map.
 */
@NullMarked
package io.octavo.cluster.peers;

import org.jspecify.annotations.NullMarked;
