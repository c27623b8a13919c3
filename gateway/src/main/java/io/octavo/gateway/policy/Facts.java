package io.octavo.gateway.policy;

import java.util.List;

/** What conditions and variables can know about a request. */
@FunctionalInterface
public interface Facts {
    /**
     * The values of a condition key; none if the request lacks it.
     *
     * @param tag what follows the key's slash, or empty
     */
    List<String> values(ConditionKey key, String tag);
}
