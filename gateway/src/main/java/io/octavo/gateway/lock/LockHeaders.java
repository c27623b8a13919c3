package io.octavo.gateway.lock;

import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.lock.Retention;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.HttpDates;
import java.time.Instant;

/** The headers that put a lock on a new version, and those that show it. */
public final class LockHeaders {
    static final String MODE = "x-amz-object-lock-mode";
    static final String RETAIN_UNTIL = "x-amz-object-lock-retain-until-date";
    static final String LEGAL_HOLD = "x-amz-object-lock-legal-hold";

    private LockHeaders() {}

    /** The lock that a write asks for, if the caller may set it. */
    public static Lock read(Call call, Headers headers) {
        String mode = headers.get(MODE);
        String until = headers.get(RETAIN_UNTIL);
        String hold = headers.get(LEGAL_HOLD);
        if ((mode == null) != (until == null)) {
            throw S3Error.INVALID_ARGUMENT.exception(MODE + " and " + RETAIN_UNTIL + " must come together.");
        }
        Retention retention = null;
        if (mode != null && until != null) {
            call.access().require(Permission.PUT_OBJECT_RETENTION, call.subject());
            if (!mode.equals("GOVERNANCE") && !mode.equals("COMPLIANCE")) {
                throw S3Exception.invalidArgument(MODE, mode, "The mode must be GOVERNANCE or COMPLIANCE.");
            }
            retention = retention(mode, until, call.access().now());
        }
        if (hold == null) {
            return new Lock(retention, Lock.LegalHold.NEVER_SET);
        }
        call.access().require(Permission.PUT_OBJECT_LEGAL_HOLD, call.subject());
        if (!hold.equals("ON") && !hold.equals("OFF")) {
            throw S3Exception.invalidArgument(LEGAL_HOLD, hold, "A legal hold must be ON or OFF.");
        }
        return new Lock(retention, Lock.LegalHold.valueOf(hold));
    }

    /** Shows as much of a version's lock as the caller may read. */
    public static void write(Call call, ObjectInfo object) {
        Lock lock = object.attributes().lock();
        Retention retention = lock.retention();
        if (retention != null
                && call.access()
                        .allows(Permission.GET_OBJECT_RETENTION, call.subject().with(object))) {
            call.response()
                    .header(MODE, retention.mode().name())
                    .header(RETAIN_UNTIL, HttpDates.formatIso(retention.until()));
        }
        if (lock.legalHold() != Lock.LegalHold.NEVER_SET
                && call.access()
                        .allows(Permission.GET_OBJECT_LEGAL_HOLD, call.subject().with(object))) {
            call.response().header(LEGAL_HOLD, lock.legalHold().name());
        }
    }

    static Retention retention(String mode, String until, Instant now) {
        Instant time = HttpDates.parseIso(until);
        if (time == null || !time.isAfter(now)) {
            throw S3Exception.invalidArgument(
                    "RetainUntilDate",
                    until,
                    "The retention must end at a time in the future, spelled as 2040-01-31T12:00:00Z.");
        }
        return new Retention(Retention.Mode.valueOf(mode), time);
    }
}
