package io.octavo.gateway.call;

import io.octavo.cluster.model.Refusal;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.route.Target;
import io.octavo.storage.blob.Fault;

/** Says in S3's terms why the catalog refused or failed. */
public final class Refusals {
    private Refusals() {}

    public static S3Exception explain(Refusal refusal, Target target) {
        return switch (refusal) {
            case NO_SUCH_BUCKET -> S3Error.NO_SUCH_BUCKET.exception().withDetail("BucketName", target.bucket());
            case BUCKET_EXISTS -> S3Error.BUCKET_ALREADY_EXISTS.exception().withDetail("BucketName", target.bucket());
            case BUCKET_NOT_EMPTY -> S3Error.BUCKET_NOT_EMPTY.exception().withDetail("BucketName", target.bucket());
            case NO_SUCH_KEY -> S3Error.NO_SUCH_KEY.exception().withDetail("Key", target.key());
            case CONDITION_FAILED -> S3Error.PRECONDITION_FAILED.exception();
            case NO_SUCH_UPLOAD -> S3Error.NO_SUCH_UPLOAD.exception();
            case PART_CHANGED -> S3Error.INVALID_PART.exception("A listed part has just been uploaded again.");
            case QUOTA_EXCEEDED -> S3Error.QUOTA_EXCEEDED.exception().withDetail("BucketName", target.bucket());
            case STORE_FULL -> explain(Fault.FULL);
            case NO_ROOM_FOR_MARKER ->
                S3Error.STORAGE_FULL.exception(
                        "The store is full, and a delete marker frees nothing. Delete versions by their ids, or add disks.");
            case LOCKED -> S3Error.ACCESS_DENIED.exception("Access Denied because object protected by object lock.");
            case LOCK_NOT_ENABLED -> S3Error.INVALID_REQUEST.exception("The bucket does not have object lock enabled.");
            case LOCK_NEEDS_VERSIONING ->
                S3Error.INVALID_BUCKET_STATE.exception(
                        "Object lock needs versioning, which must be enabled first and can then not be suspended.");
            case WRONG_OFFSET -> S3Error.INVALID_WRITE_OFFSET.exception();
            case APPEND_TO_VERSIONS ->
                S3Error.INVALID_REQUEST.exception("Appends need a bucket that has never had versioning.");
            case TOO_MANY_PARTS -> S3Error.TOO_MANY_PARTS.exception();
            case OBJECT_CHANGED -> S3Error.SERVICE_UNAVAILABLE.exception("The object has just changed. Try again.");
            case IN_TEMPLATE -> templateIsOut();
            case CLONING ->
                S3Error.SERVICE_UNAVAILABLE.exception("The bucket is a clone that is not complete yet. Try again.");
            case NO_SUCH_USER, USER_EXISTS, USER_OWNS_BUCKETS, ACCESS_KEY_EXISTS ->
                throw new IllegalArgumentException("no S3 operation is refused with " + refusal);
        };
    }

    /** It does not say which server that is. */
    public static S3Exception templateIsOut() {
        return S3Error.SERVICE_UNAVAILABLE.exception(
                "The answer depends on the bucket's template, which cannot be read now. Try again.");
    }

    /** The failure's own message names disks and paths, which belong in the log and not in an answer. */
    public static S3Exception explain(Fault fault) {
        return switch (fault) {
            case OVERLOADED -> S3Error.SLOW_DOWN.exception();
            case FULL -> S3Error.STORAGE_FULL.exception("The store is full. Delete objects or add disks.");
            case LOST -> S3Error.INTERNAL_ERROR.exception("The data is damaged beyond what its redundancy covers.");
            case FENCED, STALE_GROUP, UNDER_BARRIER, UNAVAILABLE -> S3Error.SERVICE_UNAVAILABLE.exception();
        };
    }
}
