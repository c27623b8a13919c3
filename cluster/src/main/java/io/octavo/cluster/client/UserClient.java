package io.octavo.cluster.client;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.User;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Users;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.request.UserRequests;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Users, kept in the system tablet. */
record UserClient(TabletLink tablets) implements Users {
    @Override
    public Optional<User> find(UserId id) {
        return tablets.call(new UserRequests.Find(id));
    }

    @Override
    public List<User> list() {
        return tablets.call(new UserRequests.ListAll());
    }

    @Override
    public User add(User user, boolean exactId, String keyId, String secret) {
        return tablets.call(new UserRequests.Add(user, exactId, keyId, secret));
    }

    @Override
    public void setEnabled(UserId id, boolean enabled) {
        tablets.call(new UserRequests.SetEnabled(id, enabled));
    }

    @Override
    public void setPolicy(UserId id, @Nullable Bytes policy) {
        tablets.call(new UserRequests.SetPolicy(id, policy));
    }

    @Override
    public void addKey(AccessKey key, boolean keepOthers) {
        tablets.call(new UserRequests.AddKey(key, keepOthers));
    }

    @Override
    public void remove(UserId id) {
        tablets.call(new UserRequests.Remove(id));
    }
}
