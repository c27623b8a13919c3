/** The operations on buckets themselves. */
@NullMarked
package io.octavo.gateway.bucket;

import org.jspecify.annotations.NullMarked;
