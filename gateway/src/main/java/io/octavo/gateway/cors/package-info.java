/** Cross-origin requests from browsers: a bucket's rules, preflights, and the headers that every answer then carries. */
@NullMarked
package io.octavo.gateway.cors;

import org.jspecify.annotations.NullMarked;
