package io.octavo.gateway.call;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.gateway.access.Access;
import io.octavo.gateway.access.Subject;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.payload.Payload;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.storage.bytes.Bytes;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A request that has been routed and authenticated, and the means to answer it. Its operation's row in the table says
 * how far it has been authorized.
 *
 * @param found the target's bucket, if it exists
 * @param permission the one that its operation needs
 * @param origin the scheme and the authority at which the client reaches this server
 */
public record Call(
        RequestHead head,
        Target target,
        @Nullable Bucket found,
        Caller caller,
        Access access,
        Permission permission,
        String origin,
        Body body,
        Response response) {
    /** Holds a batch delete of 1,000 of the longest keys, a list of 10,000 upload parts or 1,000 lifecycle rules. */
    public static final int DOCUMENT_BYTES_MAX = 4 * 1024 * 1024;

    /** For every other XML body. It holds 100 grants or 50 tags in UTF-32. */
    public static final int SETTING_BYTES_MAX = 256 * 1024;

    public static final int PART_NUMBER_MAX = 10_000;

    /** This call as its form describes it. */
    public Call forForm(Caller signer, Access signerAccess, String key) {
        return new Call(head, target.withKey(key), found, signer, signerAccess, permission, origin, body, response);
    }

    /** This call, with policies judging these headers in place of its own. */
    public Call asking(Supplier<Headers> asked) {
        return new Call(head, target, found, caller, access.asking(asked), permission, origin, body, response);
    }

    /** This call, with its body coming through another reader. */
    public Call reading(Body other) {
        return new Call(head, target, found, caller, access, permission, origin, other, response);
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

    /** What the request addresses, for the authorizer. */
    public Subject subject() {
        return Subject.of(bucket(), target.key(), head.parameter("versionId"));
    }

    /** The caller, which an operation that is closed to anonymous ones may ask for. */
    public UserId user() {
        return ((Caller.Signed) caller).key().user();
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
        return number(name, head.parameter(name), min, max);
    }

    public static OptionalInt number(String name, @Nullable String text, int min, int max) {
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
    public Bytes document(int bytesMax) {
        return payload().readAll(bytesMax);
    }

    /** The body of a request that sets something. */
    public XmlElement setting(String root) {
        return XmlReader.parse(document(SETTING_BYTES_MAX), root);
    }

    /** A setting of the bucket, or the error by which S3 says that it is not set. */
    public Bytes stored(BucketSetting setting, S3Error absent) {
        Bytes document = bucket().settings().get(setting);
        if (document == null) {
            throw absent.exception().withDetail("BucketName", bucket().name());
        }
        return document;
    }

    public String url() {
        return origin + target.path();
    }
}
