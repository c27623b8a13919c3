package io.octavo.gateway.encryption;

import io.octavo.cluster.catalog.MasterKeys;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.MasterKey;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.Peer;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes and unwraps data keys. Safe for any number of threads. */
public final class Ciphers {
    /** Made when it is first needed. It serves SSE-S3, and SSE-KMS without a key id. */
    static final String BUILT_IN_KEY = "aws/s3";

    /** A copy of an object with more runs of frames is written anew, which makes room for appends. */
    private static final int SHARED_RUNS_MAX = Encryption.RUNS_MAX / 10;

    private static final KeyChoice BUILT_IN = new KeyChoice(Encryption.Scheme.S3, null);

    private final MasterKeys keyring;
    /** A key never changes or goes, so what is here cannot be stale. */
    private final Map<String, MasterKey> known = new ConcurrentHashMap<>();

    public Ciphers(MasterKeys keyring) {
        this.keyring = keyring;
    }

    public static MasterKey newMasterKey(String name, Instant now) {
        return new MasterKey(name, now.truncatedTo(ChronoUnit.MILLIS), Primitives.random(Primitives.KEY_BYTES));
    }

    /** For a new object or upload: what its headers ask for, or else what its bucket does by default. */
    public ObjectCipher create(Headers headers, Bucket bucket, Peer peer) {
        CustomerKey customerKey = CustomerKey.of(headers, peer);
        String algorithm = headers.get(EncryptionHeaders.ALGORITHM);
        String keyId = headers.get(EncryptionHeaders.KEY_ID);
        boolean chooses = algorithm != null || keyId != null;
        BucketEncryption defaults = BucketEncryption.of(bucket);
        if (customerKey == null) {
            return create(chooses ? KeyChoice.parse(algorithm, keyId) : defaults.usual());
        }
        if (chooses) {
            throw S3Error.INVALID_ARGUMENT.exception(
                    "A customer's key cannot go with " + EncryptionHeaders.ALGORITHM + ".");
        }
        if (defaults.blocksCustomerKeys()) {
            throw S3Error.ACCESS_DENIED.exception("Access Denied: the bucket blocks writes with a customer's key.");
        }
        Bytes secret = Primitives.random(Primitives.KEY_BYTES);
        Bytes wrapped = Primitives.wrap(customerKey.secret(), secret);
        return new DataKey(new Encryption(Encryption.Scheme.CUSTOMER, "", wrapped, List.of()), secret, customerKey);
    }

    /** For an object of a template: what its bucket does by default, or else SSE-S3 if it was encrypted there. */
    public ObjectCipher forArrival(Bucket bucket, boolean wasEncrypted) {
        KeyChoice usual = BucketEncryption.of(bucket).usual();
        return create(usual == null && wasEncrypted ? BUILT_IN : usual);
    }

    /** Encrypts a secret of the store's own, so that it opens only for the same purpose. */
    public Bytes seal(String purpose, Bytes secret) {
        return Primitives.wrapPadded(sealingKey(purpose), secret);
    }

    public Bytes unseal(String purpose, Bytes sealed) {
        Bytes secret = Primitives.unwrapPadded(sealingKey(purpose), sealed);
        if (secret == null) {
            throw new StorageException(Fault.LOST, "the keyring does not open a sealed secret");
        }
        return secret;
    }

    /** For an object or an upload that exists. Refuses unless a customer's key comes exactly when it is the right one. */
    public ObjectCipher open(Attributes attributes, @Nullable CustomerKey customerKey) {
        Encryption encryption = attributes.encryption();
        if (encryption != null && encryption.scheme() == Encryption.Scheme.CUSTOMER) {
            Bytes secret =
                    customerKey == null ? null : Primitives.unwrap(customerKey.secret(), encryption.wrappedKey());
            if (secret == null) {
                throw S3Error.INVALID_REQUEST.exception(
                        "This was encrypted with a customer's key, and the request brings "
                                + (customerKey == null ? "none." : "another one."));
            }
            return new DataKey(encryption, secret, customerKey);
        }
        if (customerKey != null) {
            throw S3Error.INVALID_REQUEST.exception(
                    "The request brings a customer's key, but this was not encrypted with one.");
        }
        if (encryption == null) {
            return ObjectCipher.NONE;
        }
        Bytes secret = find(encryption.masterKey())
                .map(master -> Primitives.unwrap(master.secret(), encryption.wrappedKey()))
                .orElseThrow(() -> new StorageException(
                        Fault.LOST, "the keyring's key " + encryption.masterKey() + " does not open a data key"));
        return new DataKey(encryption, secret, null);
    }

    /**
     * For an append. Headers that choose must choose what the object has. Without them it keeps its key, but a bucket that
     * encrypts by default takes no plain bytes.
     *
     * @param wanted what {@link #create} makes of the headers
     */
    public ObjectCipher forAppending(Attributes object, ObjectCipher wanted, Headers headers, Peer peer) {
        Encryption has = object.encryption();
        Encryption asked = wanted.encryption();
        CustomerKey customerKey = CustomerKey.of(headers, peer);
        boolean chooses = customerKey != null || headers.has(EncryptionHeaders.ALGORITHM);
        boolean agrees = has == null
                ? asked == null
                : chooses
                        ? asked != null
                                && asked.scheme() == has.scheme()
                                && asked.masterKey().equals(has.masterKey())
                        : has.scheme() != Encryption.Scheme.CUSTOMER;
        if (!agrees) {
            throw S3Error.ENCRYPTION_TYPE_MISMATCH.exception();
        }
        return open(object, customerKey);
    }

    /**
     * The cipher under which a copy can keep its source's stored bytes, or null if they must be written anew. Between keys
     * of the keyring only the data key is wrapped again; salts keep later appends apart. A customer who copies to change a key
     * gets a new data key too.
     */
    public @Nullable ObjectCipher forSharing(ObjectCipher source, ObjectCipher wanted) {
        if (source instanceof DataKey from && wanted instanceof DataKey to) {
            Encryption target = to.encryption();
            return from.encryption().scheme() == Encryption.Scheme.CUSTOMER
                            || target.scheme() == Encryption.Scheme.CUSTOMER
                            || from.encryption().runs().size() > SHARED_RUNS_MAX
                    ? null
                    : wrap(
                            target.scheme(),
                            find(target.masterKey()).orElseThrow(),
                            from.secret(),
                            from.encryption().runs());
        }
        return source.equals(wanted) ? wanted : null;
    }

    MasterKey require(KeyChoice choice) {
        String name = choice.keyName();
        return find(name).orElseGet(() -> {
            if (!name.equals(BUILT_IN_KEY)) {
                throw S3Error.KMS_NOT_FOUND.exception(
                        "The keyring has no key " + name + ". The operator adds one with 'octavo kms add'.");
            }
            return keyring.addIfAbsent(newMasterKey(name, Instant.now()));
        });
    }

    private ObjectCipher create(@Nullable KeyChoice choice) {
        return choice == null
                ? ObjectCipher.NONE
                : wrap(choice.scheme(), require(choice), Primitives.random(Primitives.KEY_BYTES), List.of());
    }

    private Bytes sealingKey(String purpose) {
        return Primitives.derive(require(BUILT_IN).secret(), "seal", Bytes.utf8(purpose));
    }

    private static DataKey wrap(Encryption.Scheme scheme, MasterKey master, Bytes secret, List<Encryption.Run> runs) {
        return new DataKey(
                new Encryption(scheme, master.name(), Primitives.wrap(master.secret(), secret), runs), secret, null);
    }

    private Optional<MasterKey> find(String name) {
        return Optional.ofNullable(known.get(name)).or(() -> {
            Optional<MasterKey> found = keyring.find(name);
            found.ifPresent(key -> known.put(name, key));
            return found;
        });
    }
}
