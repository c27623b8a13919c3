/**
 * Splitting a tablet: when and where, what the parent hands its child, and how each then gets rid of what is the other's.
 * Every step starts from rows and may be repeated, so either tablet may crash at any moment.
 */
@NullMarked
package io.octavo.cluster.split;

import org.jspecify.annotations.NullMarked;
