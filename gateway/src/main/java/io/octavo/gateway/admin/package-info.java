/** The admin address: health checks, and the status that the command line shows. */
@NullMarked
package io.octavo.gateway.admin;

import org.jspecify.annotations.NullMarked;
