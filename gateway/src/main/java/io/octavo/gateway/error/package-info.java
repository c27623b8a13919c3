/** The errors of the S3 API. Every other gateway package may throw them; this one depends on none. */
@NullMarked
package io.octavo.gateway.error;

import org.jspecify.annotations.NullMarked;
