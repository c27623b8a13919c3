package io.octavo.gateway.manage;

import io.octavo.cluster.catalog.MasterKeys;
import io.octavo.cluster.secret.MasterKey;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.request.HttpDates;
import java.time.Instant;
import java.util.List;

/** The admin calls about the keys of SSE-KMS. No call gives a secret out, and none removes a key. */
public final class KeyringCalls {
    public static final AdminCall<Named, Key> ADD = new AdminCall<>("kms/add", Named.class, Key.class);
    public static final AdminCall<AdminCall.Empty, Listed> LIST =
            new AdminCall<>("kms/list", AdminCall.Empty.class, Listed.class);

    private static final Rule NAME =
            new Rule("A key's name", "[A-Za-z0-9][A-Za-z0-9._-]{0,127}", "1 to 128 letters, digits or ._-");

    private final MasterKeys keyring;

    /** A key that is to be made. */
    public record Named(String name) {}

    /** A key without its secret. */
    public record Key(String name, String created) {
        static Key of(MasterKey key) {
            return new Key(key.name(), HttpDates.formatIso(key.created()));
        }
    }

    /** All keys, in order of name. */
    public record Listed(List<Key> keys) {}

    public KeyringCalls(MasterKeys keyring) {
        this.keyring = keyring;
    }

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(
                ADD.to(this::add),
                LIST.to(_ -> new Listed(keyring.list().stream().map(Key::of).toList())));
    }

    private Key add(Named request) {
        MasterKey key = Ciphers.newMasterKey(NAME.check(request.name()), Instant.now());
        if (!keyring.addIfAbsent(key).equals(key)) {
            throw new AdminRefusal(409, "The keyring has a key " + key.name() + " already, which stays as it is");
        }
        return Key.of(key);
    }
}
