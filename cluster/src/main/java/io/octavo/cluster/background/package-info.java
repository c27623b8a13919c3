/** The one contract of all work that no client waits for: resumable steps that give way to clients and show their progress. */
@NullMarked
package io.octavo.cluster.background;

import org.jspecify.annotations.NullMarked;
