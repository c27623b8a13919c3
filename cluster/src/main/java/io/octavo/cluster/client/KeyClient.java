package io.octavo.cluster.client;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.cluster.request.KeyRequests;
import io.octavo.cluster.request.TabletLink;
import java.util.List;
import java.util.Optional;

/** Access keys, kept in the system tablet. */
record KeyClient(TabletLink tablets) implements AccessKeys {
    @Override
    public Optional<AccessKey> find(String id) {
        return tablets.call(new KeyRequests.Find(id));
    }

    @Override
    public List<AccessKey> list() {
        return tablets.call(new KeyRequests.ListAll());
    }

    @Override
    public void put(AccessKey key) {
        tablets.call(new KeyRequests.Put(key));
    }

    @Override
    public AccessKey addFirst(AccessKey key) {
        return tablets.call(new KeyRequests.AddFirst(key));
    }

    @Override
    public void remove(String id) {
        tablets.call(new KeyRequests.Remove(id));
    }
}
