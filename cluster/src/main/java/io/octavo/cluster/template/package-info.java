/**
 * Buckets in front of a template. A tablet refuses with {@code IN_TEMPLATE} whatever it cannot answer alone, and only then
 * does anything here run. Blocking code; the gateway supplies the way to the other server.
 */
@NullMarked
package io.octavo.cluster.template;

import org.jspecify.annotations.NullMarked;
