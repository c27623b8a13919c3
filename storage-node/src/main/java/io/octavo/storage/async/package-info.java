/**
 * The seam for time and threads, and the few combinators that asynchronous code needs. Storage code reads no clock and
 * starts no thread except through a {@link io.octavo.storage.async.Scheduler}, so that a test can run it on one thread.
 */
@NullMarked
package io.octavo.storage.async;

import org.jspecify.annotations.NullMarked;
