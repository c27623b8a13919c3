/** What a disk's packets add up to, kept in a table. All of it can be rebuilt by replaying the segments. */
@NullMarked
package io.octavo.storage.index;

import org.jspecify.annotations.NullMarked;
