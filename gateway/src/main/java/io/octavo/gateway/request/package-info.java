/** An HTTP request as the S3 code sees it, free of any server's types, and the encodings that its text comes in. */
@NullMarked
package io.octavo.gateway.request;

import org.jspecify.annotations.NullMarked;
