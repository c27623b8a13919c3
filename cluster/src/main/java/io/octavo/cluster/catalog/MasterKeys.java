package io.octavo.cluster.catalog;

import io.octavo.cluster.secret.MasterKey;
import java.util.List;
import java.util.Optional;

/** The keyring. It is as durable as the objects that need it, and a key never changes or goes. */
public interface MasterKeys {
    Optional<MasterKey> find(String name);

    List<MasterKey> list();

    /** Returns the key that has the name afterwards: this one, or an earlier one. */
    MasterKey addIfAbsent(MasterKey key);
}
