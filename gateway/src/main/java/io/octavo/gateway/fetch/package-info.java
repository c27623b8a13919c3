/** {@code octavo get}: downloads an object against its BLAKE3 hash, and trusts no byte that the server has not proven. */
@NullMarked
package io.octavo.gateway.fetch;

import org.jspecify.annotations.NullMarked;
