package io.octavo.storage.table;

import io.octavo.storage.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/** Sets a key, or removes it when the value is null. */
public record Mutation(Bytes key, @Nullable Bytes value) {}
