/** One process's share of a store: the only place where disks, groups, tablets and the catalog are wired together. */
@NullMarked
package io.octavo.cluster.node;

import org.jspecify.annotations.NullMarked;
