/** Byte strings, and the binary encoding that stored records are built from. Depends on nothing. */
@NullMarked
package io.octavo.storage.bytes;

import org.jspecify.annotations.NullMarked;
