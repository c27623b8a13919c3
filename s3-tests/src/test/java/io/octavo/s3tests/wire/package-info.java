/**
 * HTTP and S3's signatures written by hand, for requests that no SDK would send. It shares no code with the server, so
 * the two cannot agree on a mistake by construction.
 */
@NullMarked
package io.octavo.s3tests.wire;

import org.jspecify.annotations.NullMarked;
