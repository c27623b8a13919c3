package io.octavo.gateway.call;

import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.UserId;
import io.octavo.gateway.access.AccessRequest;
import io.octavo.gateway.access.Authorizer;
import io.octavo.gateway.access.Permission;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.route.Target;
import io.octavo.storage.bytes.Bytes;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A request that has been routed, authenticated and authorized, and the means to answer it.
 *
 * @param found the target's bucket, if it exists
 * @param origin the scheme and the authority at which the client reaches this server
 */
public record Call(
        RequestHead head,
        Target target,
        @Nullable Bucket found,
        Caller caller,
        Authorizer authorizer,
        String origin,
        Body body,
        Response response) {
    /** Holds a batch delete of 1,000 of the longest keys, or a list of 10,000 upload parts with checksums. */
    public static final int DOCUMENT_BYTES_MAX = 4 * 1024 * 1024;

    public static final int PART_NUMBER_MAX = 10_000;

    /** This call as its form describes it. */
    public Call forForm(Caller signer, String key) {
        return new Call(head, target.withKey(key), found, signer, authorizer, origin, body, response);
    }

    public Bucket bucket() {
        if (found == null) {
            throw Refusals.explain(Refusal.NO_SUCH_BUCKET, target);
        }
        return found;
    }

    public ObjectName objectName() {
        return new ObjectName(bucket().id(), target.key());
    }

    /** Who will own what the call creates. */
    public UserId user() {
        return caller instanceof Caller.Signed signed ? signed.key().user() : bucket().owner();
    }

    /** Refuses unless the caller has a permission: the operation's own, or one more, such as for a copy's source. */
    public void require(Permission permission, @Nullable Bucket bucket, String key) {
        UserId user = caller instanceof Caller.Signed signed ? signed.key().user() : null;
        authorizer.require(new AccessRequest(user, permission, bucket, key));
    }

    /** Refuses if the request has this header and it names someone other than the bucket's owner. */
    public void requireExpectedOwner(String header, Bucket bucket) {
        String expected = head.header(header);
        if (expected != null && !expected.equals(bucket.owner().value())) {
            throw S3Error.ACCESS_DENIED.exception("Access Denied: the bucket's owner is not the " + header + ".");
        }
    }

    public Headers headers() {
        return head.headers();
    }

    /** Empty if the parameter is absent. */
    public String parameter(String name) {
        return Objects.requireNonNullElse(head.parameter(name), "");
    }

    public OptionalInt number(String name, int min, int max) {
        String text = head.parameter(name);
        if (text == null) {
            return OptionalInt.empty();
        }
        long number = Decimal.parse(text);
        if (number < min || number > max) {
            throw S3Exception.invalidArgument(
                    name, text, name + " must be a whole number from " + min + " to " + max + ".");
        }
        return OptionalInt.of((int) number);
    }

    public OptionalInt partNumber() {
        return number("partNumber", 1, PART_NUMBER_MAX);
    }

    public Payload payload() {
        return Payload.open(head, caller, body);
    }

    /** The whole of a small body, verified. */
    public Bytes document() {
        return payload().readAll(DOCUMENT_BYTES_MAX);
    }

    public String url() {
        return origin + target.path();
    }
}
