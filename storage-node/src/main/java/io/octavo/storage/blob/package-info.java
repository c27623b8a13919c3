/** The names of blobs and of what owns them, and the one exception in which every storage layer reports a failure. */
@NullMarked
package io.octavo.storage.blob;

import org.jspecify.annotations.NullMarked;
