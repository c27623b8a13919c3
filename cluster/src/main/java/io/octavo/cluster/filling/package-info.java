/**
 * Begins and ends migrations, and does their work in the background: copying a template, or cloning a bucket. A step
 * starts from the migration's row and may be repeated, so any node can go on where another has stopped. Blocking code.
 */
@NullMarked
package io.octavo.cluster.filling;

import org.jspecify.annotations.NullMarked;
