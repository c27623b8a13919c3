/** Templates as they are reached over S3: their sealed keys, their listings and objects, and the checks of a copy. */
@NullMarked
package io.octavo.gateway.template;

import org.jspecify.annotations.NullMarked;
