/** The lifecycle rules of a bucket, as pure functions from a version and a time to what is due. */
@NullMarked
package io.octavo.cluster.lifecycle;

import org.jspecify.annotations.NullMarked;
