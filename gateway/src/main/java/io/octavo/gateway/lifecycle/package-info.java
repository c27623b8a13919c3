/** A bucket's lifecycle as S3 spells it. The cluster applies the rules, in the background. */
@NullMarked
package io.octavo.gateway.lifecycle;

import org.jspecify.annotations.NullMarked;
