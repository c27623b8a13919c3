/**
 * What a disk keeps outside its segments, each in two copies: the label, which says whose disk it is, and the roster,
 * which says what it should hold.
 */
@NullMarked
package io.octavo.storage.label;

import org.jspecify.annotations.NullMarked;
