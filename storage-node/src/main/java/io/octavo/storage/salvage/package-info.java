/**
 * Rebuilds disks from the raw image of a ruined filesystem or volume, by what their blocks say of themselves. Only ever
 * reads the image, and only writes to an empty medium.
 */
@NullMarked
package io.octavo.storage.salvage;

import org.jspecify.annotations.NullMarked;
