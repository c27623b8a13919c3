package io.octavo.gateway.bucket;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.RefusedException;
import io.octavo.gateway.access.Acl;
import io.octavo.gateway.access.Subject;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.sharing.AclRequests;
import io.octavo.gateway.sharing.PolicyOperations;
import io.octavo.gateway.tagging.TaggingOperations;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.storage.bytes.Bytes;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** CreateBucket. The bucket has all that the request asks for from its first moment. */
public final class BucketCreation {
    private static final Pattern REGION = Pattern.compile("[A-Za-z0-9_-]{0,63}");
    private static final String LOCK_HEADER = "x-amz-bucket-object-lock-enabled";

    private final Buckets buckets;
    private final AclRequests acls;

    public BucketCreation(Catalog catalog) {
        buckets = catalog.buckets();
        acls = new AclRequests(catalog.users());
    }

    public void create(Call call) {
        String name = call.target().bucket();
        BucketNames.check(name);
        Bytes document = call.document(Call.SETTING_BYTES_MAX);
        XmlElement configuration = document.isEmpty()
                ? XmlElement.ABSENT
                : XmlReader.parse(document, "CreateBucketConfiguration").allowing(Set.of("LocationConstraint", "Tags"));
        String location = location(configuration);
        Map<BucketSetting, Bytes> settings = settings(call, configuration);
        boolean locking = locking(call);
        try {
            buckets.create(name, owner(call), location, settings, locking);
        } catch (RefusedException e) {
            // A user with a policy works in others' buckets, and tools that it runs make sure of them by creating them.
            Bucket existing = buckets.find(name)
                    .filter(bucket -> bucket.owner().equals(call.user())
                            || call.access().identity().policy() != null)
                    .orElseThrow(() -> e);
            requireSame(existing, location, settings, locking);
        }
        call.response().header("Location", "/" + name).send();
    }

    /** Owning gives a user with a policy nothing, but would give it everything once the policy is detached. */
    private static UserId owner(Call call) {
        return call.access().identity().policy() == null ? call.user() : UserId.ROOT;
    }

    /** In its default region, and only there, AWS lets an owner create the same bucket again. */
    private void requireSame(Bucket existing, String location, Map<BucketSetting, Bytes> settings, boolean locking) {
        if (!location.isEmpty() || !existing.location().isEmpty()) {
            throw S3Error.BUCKET_ALREADY_OWNED_BY_YOU.exception().withDetail("BucketName", existing.name());
        }
        if (!existing.settings().entrySet().containsAll(settings.entrySet())
                || existing.settings().containsKey(BucketSetting.ACL) != settings.containsKey(BucketSetting.ACL)
                || (locking && !buckets.rules(existing.id()).lockEnabled())) {
            throw S3Error.BUCKET_ALREADY_EXISTS
                    .exception("The bucket exists, with other settings than the request asks for.")
                    .withDetail("BucketName", existing.name());
        }
    }

    private Map<BucketSetting, Bytes> settings(Call call, XmlElement configuration) {
        Map<BucketSetting, Bytes> settings = new EnumMap<>(BucketSetting.class);
        UserId owner = owner(call);
        Acl acl = Objects.requireNonNullElse(acls.ofHeaders(call.headers(), owner, owner), Acl.ownerOnly(owner));
        settings.compute(BucketSetting.ACL, (_, _) -> acl.encode());
        String ownership = call.headers().get("x-amz-object-ownership");
        if (ownership != null) {
            requireAlso(call, Permission.PUT_BUCKET_OWNERSHIP_CONTROLS);
            settings.put(
                    BucketSetting.OWNERSHIP,
                    PolicyOperations.ownership(ownership, acl).encode());
        }
        configuration
                .optional("Tags")
                .ifPresent(tags -> settings.compute(
                        BucketSetting.TAGS,
                        (_, _) -> TaggingOperations.encode(
                                tags.allowing(Set.of("Tag")).children())));
        if (acl.isShared()) {
            requireAlso(call, Permission.PUT_BUCKET_ACL);
        }
        if (settings.containsKey(BucketSetting.TAGS)) {
            requireAlso(call, Permission.PUT_BUCKET_TAGGING);
        }
        return Map.copyOf(settings);
    }

    private static boolean locking(Call call) {
        String asked = Objects.requireNonNullElse(call.headers().get(LOCK_HEADER), "false");
        if (!asked.equalsIgnoreCase("true") && !asked.equalsIgnoreCase("false")) {
            throw S3Exception.invalidArgument(LOCK_HEADER, asked, LOCK_HEADER + " must be true or false.");
        }
        if (asked.equalsIgnoreCase("true")) {
            requireAlso(call, Permission.PUT_BUCKET_OBJECT_LOCK_CONFIGURATION);
            requireAlso(call, Permission.PUT_BUCKET_VERSIONING);
        }
        return asked.equalsIgnoreCase("true");
    }

    /** Asks as if the bucket were there already, so that creating it cannot set what its creator could not set later. */
    private static void requireAlso(Call call, Permission permission) {
        Bucket planned = new Bucket(
                new BucketId(0),
                call.target().bucket(),
                owner(call),
                "",
                call.access().now(),
                Map.of());
        call.access().require(permission, Subject.of(planned, "", null));
    }

    private static String location(XmlElement configuration) {
        String location = configuration
                .optional("LocationConstraint")
                .map(XmlElement::value)
                .orElse("");
        if (!REGION.matcher(location).matches()) {
            throw S3Error.INVALID_LOCATION_CONSTRAINT.exception(
                    "A location is up to 63 letters, digits, hyphens and underscores.");
        }
        return location.equals(BucketOperations.DEFAULT_REGION) ? "" : location;
    }
}
