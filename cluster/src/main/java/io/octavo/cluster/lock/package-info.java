/** Object lock: what keeps a version from being removed, and who may loosen that. It depends on no other package. */
@NullMarked
package io.octavo.cluster.lock;

import org.jspecify.annotations.NullMarked;
