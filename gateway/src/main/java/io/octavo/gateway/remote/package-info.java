/** A small client of other S3 servers, or of this one. It sends one request at a call, and leaves retries to its callers. */
@NullMarked
package io.octavo.gateway.remote;

import org.jspecify.annotations.NullMarked;
