/** From the bytes on the wire to the bytes that the client meant: aws-chunked framing, lengths, hashes and checksums. */
@NullMarked
package io.octavo.gateway.payload;

import org.jspecify.annotations.NullMarked;
