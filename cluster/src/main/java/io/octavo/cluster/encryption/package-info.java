/** Encryption of every blob before it is cut into parts. Healing and re-encoding work below it, and need no key. */
@NullMarked
package io.octavo.cluster.encryption;

import org.jspecify.annotations.NullMarked;
