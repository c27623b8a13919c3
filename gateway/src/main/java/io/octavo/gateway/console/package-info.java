/** The web console's files. The console itself runs in the browser, and knows the server by the admin API alone. */
@NullMarked
package io.octavo.gateway.console;

import org.jspecify.annotations.NullMarked;
