/**
 * Server-side encryption. Each object has a random data key, wrapped by a key of the keyring or by the customer's, and
 * its bytes are AES-GCM frames that can be read one by one.
 */
@NullMarked
package io.octavo.gateway.encryption;

import org.jspecify.annotations.NullMarked;
