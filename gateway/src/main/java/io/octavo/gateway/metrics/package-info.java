/** What a node shows to monitoring: its metrics and its access log. Nothing here changes the store. */
@NullMarked
package io.octavo.gateway.metrics;

import org.jspecify.annotations.NullMarked;
