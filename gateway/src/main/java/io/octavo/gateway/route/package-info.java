/** From a request's head to what it addresses and the operation that it asks for, or to the reason why there is none. */
@NullMarked
package io.octavo.gateway.route;

import org.jspecify.annotations.NullMarked;
