/**
 * Who sent a request: Signature Versions 4 and 2, in headers, queries and POST forms. What the caller may do is decided
 * elsewhere, and so is whether the body is the one that was signed.
 */
@NullMarked
package io.octavo.gateway.auth;

import org.jspecify.annotations.NullMarked;
