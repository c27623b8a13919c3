/**
 * Plans on which disks the members of groups should be: spread over nodes and zones first, and in proportion to the
 * disks' sizes second. A plan is a pure function of a map and the facts of its disks.
 */
@NullMarked
package io.octavo.cluster.layout;

import org.jspecify.annotations.NullMarked;
