/** Object lock as S3 spells it. Whether a lock stands in the way is decided in the catalog's commit, never here. */
@NullMarked
package io.octavo.gateway.lock;

import org.jspecify.annotations.NullMarked;
