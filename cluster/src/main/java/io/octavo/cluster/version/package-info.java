/** What can be done to the versions of a key after they are written, and the rules of a bucket that govern them. */
@NullMarked
package io.octavo.cluster.version;

import org.jspecify.annotations.NullMarked;
