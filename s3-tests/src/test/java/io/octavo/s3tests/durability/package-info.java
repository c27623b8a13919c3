/** What a store survives and what it costs: crashes, lost and damaged disks, and objects larger than memory. */
@NullMarked
package io.octavo.s3tests.durability;

import org.jspecify.annotations.NullMarked;
