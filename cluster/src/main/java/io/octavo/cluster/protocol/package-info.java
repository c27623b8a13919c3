/**
 * How each request to a tablet, and its answer, is written for another node. It holds formats and nothing else.
 */
@NullMarked
package io.octavo.cluster.protocol;

import org.jspecify.annotations.NullMarked;
