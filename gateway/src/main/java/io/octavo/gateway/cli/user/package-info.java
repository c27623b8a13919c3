/** The {@code octavo user} commands. */
@NullMarked
package io.octavo.gateway.cli.user;

import org.jspecify.annotations.NullMarked;
