package io.octavo.cluster.model;

import java.util.List;

/** What must be true of a key at the moment of a write. A miss is refused with {@code CONDITION_FAILED}. */
public sealed interface Condition {
    Condition NONE = new None();

    /** Always holds. */
    record None() implements Condition {}

    /** There is no object. */
    record Absent() implements Condition {}

    /** There is no object, or one with none of these unquoted ETags. */
    record Differs(List<String> etags) implements Condition {}

    /**
     * There is an object with one of these unquoted ETags, or with any if none is given. If there is no object, a write
     * is refused with {@code NO_SUCH_KEY} and a delete succeeds.
     */
    record Matches(List<String> etags) implements Condition {}
}
