/**
 * Sorted key-value tables on RocksDB, for disk indexes and tablet state. Every table is a cache: it has no write-ahead
 * log, and its owner rebuilds it from something durable.
 */
@NullMarked
package io.octavo.storage.table;

import org.jspecify.annotations.NullMarked;
