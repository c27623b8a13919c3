/** The bytes on the wire: signatures, body encodings, checksums, browsers, and requests that are wrong. */
@NullMarked
package io.octavo.s3tests.protocol;

import org.jspecify.annotations.NullMarked;
