package io.octavo.cluster.catalog;

import io.octavo.cluster.account.AccessKey;
import java.util.List;
import java.util.Optional;

/** The keys that sign requests. */
public interface AccessKeys {
    Optional<AccessKey> find(String id);

    List<AccessKey> list();

    /** Adds the key, or replaces the one with its id. */
    void put(AccessKey key);

    /** Adds the key unless its user has one, and returns the one that the user has then. */
    AccessKey addFirst(AccessKey key);

    void remove(String id);
}
