/** A tablet's share of a bucket: what it holds of it, the decree that its writes obey, and its part of the quota. */
@NullMarked
package io.octavo.cluster.usage;

import org.jspecify.annotations.NullMarked;
