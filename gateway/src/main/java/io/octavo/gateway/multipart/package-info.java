/** Multipart uploads: beginning one, adding upload parts, and joining them into an object or dropping them. */
@NullMarked
package io.octavo.gateway.multipart;

import org.jspecify.annotations.NullMarked;
