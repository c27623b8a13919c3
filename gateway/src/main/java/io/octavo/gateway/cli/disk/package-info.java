/** The {@code octavo disk} commands. */
@NullMarked
package io.octavo.gateway.cli.disk;

import org.jspecify.annotations.NullMarked;
