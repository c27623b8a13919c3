package io.octavo.gateway.manage;

import io.octavo.gateway.admin.AdminRefusal;
import org.jspecify.annotations.Nullable;

/** The form that a field of an admin call must have. A refusal never quotes the value, which may be a secret. */
record Rule(String field, String pattern, String inWords) {
    /** JSON can leave any field out, so this takes null too. */
    String check(@Nullable String value) {
        if (value == null || !value.matches(pattern)) {
            throw new AdminRefusal(400, field + " must be " + inWords);
        }
        return value;
    }
}
