package io.octavo.cluster.client;

import io.octavo.cluster.catalog.MasterKeys;
import io.octavo.cluster.request.MasterKeyRequests;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.secret.MasterKey;
import java.util.List;
import java.util.Optional;

/** The keyring, kept in the system tablet. */
record MasterKeyClient(TabletLink tablets) implements MasterKeys {
    @Override
    public Optional<MasterKey> find(String name) {
        return tablets.call(new MasterKeyRequests.Find(name));
    }

    @Override
    public List<MasterKey> list() {
        return tablets.call(new MasterKeyRequests.ListAll());
    }

    @Override
    public MasterKey addIfAbsent(MasterKey key) {
        return tablets.call(new MasterKeyRequests.AddIfAbsent(key));
    }
}
