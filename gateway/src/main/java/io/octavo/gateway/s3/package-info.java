/** The S3 endpoint: it wires the operations to a listener, and takes each request through the same steps. */
@NullMarked
package io.octavo.gateway.s3;

import org.jspecify.annotations.NullMarked;
