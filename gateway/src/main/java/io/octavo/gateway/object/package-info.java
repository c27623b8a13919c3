/** The operations on whole objects, with the ranges, conditions and metadata that multipart uploads use too. */
@NullMarked
package io.octavo.gateway.object;

import org.jspecify.annotations.NullMarked;
