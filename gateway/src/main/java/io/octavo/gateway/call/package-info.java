/** What every operation is given, an authorized call, and the pieces of answers that several operations share. */
@NullMarked
package io.octavo.gateway.call;

import org.jspecify.annotations.NullMarked;
