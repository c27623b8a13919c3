/** What the commands of {@code octavo} share: the types of their flags, their failure, and the way to a running server. */
@NullMarked
package io.octavo.gateway.command;

import org.jspecify.annotations.NullMarked;
