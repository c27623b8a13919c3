/** The one contract of all work that no client waits for. */
@NullMarked
package io.octavo.cluster.background;

import org.jspecify.annotations.NullMarked;
