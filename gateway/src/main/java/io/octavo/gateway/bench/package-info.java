/** {@code octavo bench}: measures any S3 server with objects of its own, and removes them again. */
@NullMarked
package io.octavo.gateway.bench;

import org.jspecify.annotations.NullMarked;
