/** Stand-ins for time, threads, tables and files, with which one thread runs storage code from a seed. */
@NullMarked
package io.octavo.storage.sim;

import org.jspecify.annotations.NullMarked;
