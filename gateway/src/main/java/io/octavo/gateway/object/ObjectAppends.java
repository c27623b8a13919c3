package io.octavo.gateway.object;

import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.secret.Encryption;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.checksum.MultipartChecksums;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.ObjectCipher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.request.Decimal;
import io.octavo.storage.bytes.Bytes;
import java.util.HexFormat;
import java.util.Optional;

/** PutObject with a write offset. All that can be refused is, before the body is asked for; the commit decides again. */
record ObjectAppends(StoredObjects objects, Ciphers ciphers, NewObjects newObjects) {
    static final String OFFSET_HEADER = "x-amz-write-offset-bytes";

    void append(Call call, String offsetText) {
        long offset = Decimal.parse(offsetText);
        if (offset < 0) {
            throw S3Exception.invalidArgument(OFFSET_HEADER, offsetText, "A write offset must be a number of bytes.");
        }
        Condition condition = WriteConditions.ofWrite(call.headers());
        NewObjects.Plan plan = newObjects.plan(call, call.headers());
        Optional<ObjectInfo> existing = objects.findToAppend(call.objectName(), offset, condition);
        if (existing.isPresent()) {
            extend(call, existing.get(), plan, condition);
        } else {
            create(call, plan, condition);
        }
    }

    private void create(Call call, NewObjects.Plan plan, Condition condition) {
        Payload payload = call.payload();
        try (Draft draft = newObjects.draft(call, plan, plan.cipher().storedLength(length(call, payload)))) {
            Digests digests = transfer(payload, plan.cipher(), draft, Encryption.WHOLE_OBJECT);
            answer(
                    call,
                    objects.put(draft, plan.attributes(), digests, new Condition.Absent()),
                    plan.cipher(),
                    digests);
        } catch (RefusedException refused) {
            if (refused.refusal() != Refusal.CONDITION_FAILED) {
                throw refused;
            }
            // The condition was not the client's. This says what its request has to be told about the other writer.
            objects.findToAppend(call.objectName(), 0, condition);
            throw new RefusedException(Refusal.OBJECT_CHANGED);
        }
    }

    private void extend(Call call, ObjectInfo object, NewObjects.Plan plan, Condition condition) {
        requireNothingNew(plan.attributes(), object.attributes());
        ObjectCipher cipher = ciphers.forAppending(
                object.attributes(),
                plan.cipher(),
                call.headers(),
                call.access().peer());
        Encryption encryption = cipher.encryption();
        Checksum had = object.digests().checksum();
        Payload payload = Payload.open(call.head(), call.caller(), call.body(), had == null ? null : had.algorithm());
        try (Draft draft = objects.draft(call.objectName(), cipher.storedLength(length(call, payload)))) {
            Digests added = transfer(
                    payload, cipher, draft, encryption == null ? Encryption.WHOLE_OBJECT : encryption.nextNumber());
            Digests whole = new Digests(
                    etagAfter(object.digests().etag(), added.etag()),
                    object.size() == 0
                            ? added.checksum()
                            : MultipartChecksums.extend(had, added.checksum(), payload.size()));
            answer(call, objects.append(draft, object, whole, condition), cipher, added);
        }
    }

    /** The standard headers are not compared, since clients send a Content-Type unasked. */
    private static void requireNothingNew(Attributes asked, Attributes kept) {
        if (!asked.metadata().isEmpty()) {
            throw S3Error.INVALID_REQUEST.exception("An append cannot bring user metadata for an object that exists.");
        }
        if ((!asked.tags().isEmpty() && !asked.tags().equals(kept.tags()))
                || (asked.grants() != null && !asked.grants().equals(kept.grants()))) {
            throw S3Error.INVALID_REQUEST.exception("An append cannot change the tags or the ACL of an object.");
        }
    }

    /** Its {@code -N} tells clients that it is no MD5 of the bytes, as that of a multipart object does. */
    private static String etagAfter(String before, String added) {
        int dash = before.lastIndexOf('-');
        long writes = dash < 0 ? 1 : Math.max(1, Decimal.parse(before.substring(dash + 1)));
        Bytes chained = Hasher.hash(ChecksumAlgorithm.MD5, Bytes.utf8(before + added));
        return HexFormat.of().formatHex(chained.toArray()) + "-" + (writes + 1);
    }

    private static long length(Call call, Payload payload) {
        long length = Intake.length(call.headers(), payload);
        requireNotEmpty(length);
        return length;
    }

    private static Digests transfer(Payload payload, ObjectCipher cipher, Draft draft, int partNumber) {
        Digests digests = Intake.transfer(payload, cipher, draft, partNumber);
        requireNotEmpty(payload.size());
        return digests;
    }

    private static void requireNotEmpty(long length) {
        if (length == 0) {
            throw S3Error.INVALID_REQUEST.exception("The body of an append cannot be empty.");
        }
    }

    /** The checksum is that of the request's bytes, as in the answer to an upload part. */
    private void answer(Call call, ObjectInfo object, ObjectCipher cipher, Digests added) {
        ChecksumFields.value(cipher.describe(newObjects.announce(call, object)), added.checksum())
                .header("ETag", ETags.quote(object.digests().etag()))
                .header("x-amz-object-size", Long.toString(object.size()))
                .send();
    }
}
