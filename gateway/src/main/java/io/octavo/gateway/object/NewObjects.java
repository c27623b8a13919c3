package io.octavo.gateway.object;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Attributes.Field;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Dedup;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.secret.Encryption;
import io.octavo.gateway.access.Acl;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.VersionIds;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.ObjectCipher;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.lifecycle.LifecycleOperations;
import io.octavo.gateway.lock.LockHeaders;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.sharing.AclRequests;
import io.octavo.gateway.tagging.TagSets;
import java.util.List;

/** What all ways to write an object share: reading what the request asks for, and saying what came of it. */
public final class NewObjects {
    private final Catalog catalog;
    private final Ciphers ciphers;
    private final AclRequests acls;
    private final LifecycleOperations lifecycles;

    /** An object before its bytes. */
    public record Plan(Attributes attributes, ObjectCipher cipher) {
        Plan with(ObjectCipher other) {
            return new Plan(attributes.withEncryption(other.encryption()), other);
        }
    }

    public NewObjects(Catalog catalog, Ciphers ciphers, LifecycleOperations lifecycles) {
        this.catalog = catalog;
        this.ciphers = ciphers;
        this.acls = new AclRequests(catalog.users());
        this.lifecycles = lifecycles;
    }

    /** Finds every fault of the headers, and every further permission that they need, before a byte is read. */
    public Plan plan(Call call, Headers headers) {
        List<Field> tags = TagSets.ofHeader(headers.get(TagSets.HEADER));
        if (!tags.isEmpty()) {
            call.access().require(Permission.TAG_NEW_OBJECT, call.subject());
        }
        Acl acl = acls.ofNewObject(call, headers);
        Lock lock = LockHeaders.read(call, headers);
        if (!lock.equals(Lock.NONE)
                && !catalog.buckets().rules(call.bucket().id()).lockEnabled()) {
            throw new RefusedException(Refusal.LOCK_NOT_ENABLED);
        }
        ObjectCipher cipher =
                ciphers.create(headers, call.bucket(), call.access().peer());
        Attributes text = ObjectHeaders.read(headers, acl.owner());
        return new Plan(
                new Attributes(
                        acl.owner(),
                        text.headers(),
                        text.metadata(),
                        tags,
                        acl.unusualGrants(),
                        lock,
                        cipher.encryption()),
                cipher);
    }

    /**
     * Stores a client's bytes as the call's object.
     *
     * @param length or -1
     */
    ObjectInfo store(Call call, Plan plan, Payload payload, long length) {
        Condition condition = WriteConditions.ofWrite(call.headers());
        try (Draft draft = draft(call, plan, plan.cipher.storedLength(length))) {
            Digests digests = Intake.transfer(payload, plan.cipher, draft, Encryption.WHOLE_OBJECT);
            return catalog.objects().put(draft, plan.attributes, digests, condition);
        }
    }

    Draft draft(Call call, Plan plan, long storedLength) {
        StoredObjects objects = objectsFor(call, plan.cipher);
        return Proofs.areKept(call.bucket(), plan.attributes)
                ? objects.hashingDraft(call.objectName(), storedLength)
                : objects.draft(call.objectName(), storedLength);
    }

    /** The length is that before encryption, or -1. */
    public Draft draftOfPart(Call call, ObjectCipher cipher, long length) {
        return objectsFor(call, cipher).draft(call.objectName(), cipher.storedLength(length));
    }

    /** An encrypted object shares nothing: its bytes match no others, and an index of its plain chunks would betray them. */
    private StoredObjects objectsFor(Call call, ObjectCipher cipher) {
        return cipher.encryption() == null && Dedup.of(call.bucket()) == Dedup.ON
                ? catalog.objects().deduplicating()
                : catalog.objects();
    }

    /** Adds the headers that tell the writer the object's version, its hash and its fate. */
    public Response announce(Call call, ObjectInfo object) {
        Proofs.announce(call, object);
        lifecycles.announce(call, object);
        return call.response().header(VersionIds.HEADER, VersionIds.ofWritten(object.version()));
    }
}
