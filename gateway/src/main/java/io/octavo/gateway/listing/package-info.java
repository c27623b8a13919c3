/** Pages of a bucket's objects, versions and uploads. The catalog decides what is on a page; this spells it. */
@NullMarked
package io.octavo.gateway.listing;

import org.jspecify.annotations.NullMarked;
