/** The {@code octavo} command, and the one place where a node and its servers are put together. */
@NullMarked
package io.octavo.gateway.cli;

import org.jspecify.annotations.NullMarked;
