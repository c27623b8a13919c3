/** The seam for files: what a disk needs of the medium that it lives on, and a folder that provides it. */
@NullMarked
package io.octavo.storage.file;

import org.jspecify.annotations.NullMarked;
