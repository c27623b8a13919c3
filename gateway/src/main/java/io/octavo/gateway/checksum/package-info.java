/** The checksums that clients attach to objects: computing them, combining those of upload parts, and spelling them. */
@NullMarked
package io.octavo.gateway.checksum;

import org.jspecify.annotations.NullMarked;
