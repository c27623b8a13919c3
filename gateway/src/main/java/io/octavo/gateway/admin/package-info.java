/** The admin address: health checks and the status for anyone, and the admin API for root. */
@NullMarked
package io.octavo.gateway.admin;

import org.jspecify.annotations.NullMarked;
