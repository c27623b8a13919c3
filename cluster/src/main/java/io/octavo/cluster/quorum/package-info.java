/** Where the parts of a blob may lie, and when they are enough. Pure functions, which durability rests on. */
@NullMarked
package io.octavo.cluster.quorum;

import org.jspecify.annotations.NullMarked;
