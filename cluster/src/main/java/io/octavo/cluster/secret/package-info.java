/** What the store keeps about server-side encryption. The gateway does the cryptography. */
@NullMarked
package io.octavo.cluster.secret;

import org.jspecify.annotations.NullMarked;
