/** The admin address: health checks, the status and the console's files for anyone, and the admin API for a key. */
@NullMarked
package io.octavo.gateway.admin;

import org.jspecify.annotations.NullMarked;
