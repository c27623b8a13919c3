package io.octavo.gateway.sharing;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.account.Grant.Grantee;
import io.octavo.cluster.account.Grant.Right;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Users;
import io.octavo.cluster.model.Bucket;
import io.octavo.gateway.access.Acl;
import io.octavo.gateway.access.Identity;
import io.octavo.gateway.access.Ownership;
import io.octavo.gateway.access.PublicAccessBlock;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the access control list that a request asks for: by name, in grant headers or in XML. */
public final class AclRequests {
    static final Map<Grantee, String> GROUP_URIS = Map.of(
            Grantee.ALL_USERS, "http://acs.amazonaws.com/groups/global/AllUsers",
            Grantee.AUTHENTICATED_USERS, "http://acs.amazonaws.com/groups/global/AuthenticatedUsers",
            Grantee.LOG_DELIVERY, "http://acs.amazonaws.com/groups/s3/LogDelivery");
    private static final String CANNED_HEADER = "x-amz-acl";
    private static final String GRANT_PREFIX = "x-amz-grant-";
    private static final String TO_BUCKET_OWNER = "bucket-owner-full-control";
    private static final int GRANTS_MAX = 100;
    private static final Pattern GRANTEE = Pattern.compile("(\\w+)\\s*=\\s*\"?([^\"]*)\"?");

    private final Users users;

    public AclRequests(Users users) {
        this.users = users;
    }

    /** Who will own a new object, and what its ACL will be. */
    public Acl ofNewObject(Call call, Headers headers) {
        Bucket bucket = call.bucket();
        Identity identity = call.access().identity();
        Ownership ownership = Ownership.of(bucket);
        boolean handedOver = TO_BUCKET_OWNER.equals(headers.get(CANNED_HEADER));
        UserId owner = ownership.disablesAcls() || (handedOver && ownership == Ownership.BUCKET_OWNER_PREFERRED)
                ? bucket.owner()
                : identity.ownerOfWrites(bucket);
        Acl acl = ofHeaders(headers, owner, bucket.owner());
        // Tools send "private" unasked. It is true without ACLs too, unless it would keep the bucket's owner out.
        boolean ownersAnyway = handedOver
                || ("private".equals(headers.get(CANNED_HEADER))
                        && identity.ownerOfWrites(bucket).equals(bucket.owner()));
        if (acl == null || (ownersAnyway && ownership.disablesAcls())) {
            return Acl.ownerOnly(owner);
        }
        requireAcceptedBy(bucket, acl);
        if (acl.isShared()) {
            Permission sharing =
                    identity.actsAsOwner(owner) ? Permission.SHARE_OWN_NEW_OBJECT : Permission.SHARE_NEW_OBJECT;
            call.access().require(sharing, call.subject());
        }
        return acl;
    }

    /** Null if the headers ask for none. */
    public @Nullable Acl ofHeaders(Headers headers, UserId owner, UserId bucketOwner) {
        String canned = Objects.requireNonNullElse(headers.get(CANNED_HEADER), "");
        List<String> granting = headers.names().stream()
                .filter(name -> name.startsWith(GRANT_PREFIX))
                .toList();
        if (granting.isEmpty()) {
            return canned.isEmpty() ? null : canned(canned, owner, bucketOwner);
        }
        if (!canned.isEmpty()) {
            throw S3Error.INVALID_REQUEST.exception("A request cannot have both x-amz-acl and x-amz-grant-* headers.");
        }
        List<Grant> grants = new ArrayList<>();
        for (String name : granting) {
            Right right = right(
                    name.substring(GRANT_PREFIX.length()).replace('-', '_').toUpperCase(Locale.ROOT));
            for (String grantee : requireNonNull(headers.get(name)).split(",", -1)) {
                Matcher form = GRANTEE.matcher(grantee.strip());
                if (!form.matches()) {
                    throw S3Exception.invalidArgument(
                            name, grantee, "A grantee is id=..., emailAddress=... or uri=....");
                }
                requireRoom(grants.size() + 1);
                grants.add(grant(form.group(1), form.group(2), right));
            }
        }
        return new Acl(owner, grants);
    }

    /** The list that replaces the present one, from the headers or from the body. */
    Acl ofReplacement(Call call, UserId owner) {
        Acl acl = ofHeaders(call.headers(), owner, call.bucket().owner());
        Bytes document = call.document(Call.SETTING_BYTES_MAX);
        if ((acl == null) == document.isEmpty()) {
            throw S3Error.INVALID_REQUEST.exception("The ACL must come either in headers or in the body.");
        }
        if (acl == null) {
            acl = ofDocument(XmlReader.parse(document, "AccessControlPolicy"), owner);
        }
        requireAcceptedBy(call.bucket(), acl);
        return acl;
    }

    private Acl ofDocument(XmlElement xml, UserId owner) {
        xml.allowing(Set.of("Owner", "AccessControlList"));
        if (!xml.optional("Owner")
                .flatMap(named -> named.optional("ID"))
                .map(XmlElement::value)
                .orElse(owner.value())
                .equals(owner.value())) {
            throw S3Error.ACCESS_DENIED.exception("Access Denied: an ACL cannot change the owner.");
        }
        List<XmlElement> grants =
                xml.required("AccessControlList").allowing(Set.of("Grant")).children();
        requireRoom(grants.size());
        return new Acl(owner, grants.stream().map(this::grant).toList());
    }

    private Grant grant(XmlElement xml) {
        XmlElement grantee = xml.allowing(Set.of("Grantee", "Permission")).required("Grantee");
        XmlElement name = grantee.optional("ID")
                .or(() -> grantee.optional("URI"))
                .or(() -> grantee.optional("EmailAddress"))
                .orElseThrow(() ->
                        S3Error.MALFORMED_ACL.exception("A <Grantee> needs an <ID>, a <URI> or an <EmailAddress>."));
        return grant(name.name(), name.value(), right(xml.required("Permission").value()));
    }

    private Grant grant(String kind, String name, Right right) {
        Optional<Grant> grant = switch (kind.toLowerCase(Locale.ROOT)) {
            case "id" ->
                Optional.of(new UserId(name))
                        .filter(id -> id.equals(UserId.ROOT) || users.find(id).isPresent())
                        .map(id -> Grant.toUser(id, right));
            case "uri" ->
                GROUP_URIS.entrySet().stream()
                        .filter(group -> group.getValue().equals(name))
                        .map(group -> Grant.toGroup(group.getKey(), right))
                        .findFirst();
            case "emailaddress" ->
                Optional.of(users.list().stream()
                        .filter(user -> !name.isEmpty() && user.email().equalsIgnoreCase(name))
                        .map(user -> Grant.toUser(user.id(), right))
                        .findFirst()
                        .orElseThrow(() -> S3Error.UNRESOLVABLE_GRANT_BY_EMAIL_ADDRESS
                                .exception()
                                .withDetail("EmailAddress", name)));
            default -> Optional.empty();
        };
        return grant.orElseThrow(() -> S3Exception.invalidArgument(kind, name, "There is no such user or group."));
    }

    private static Acl canned(String name, UserId owner, UserId bucketOwner) {
        List<Grant> grants = new ArrayList<>(
                switch (name) {
                    case "private", "bucket-owner-read", TO_BUCKET_OWNER -> List.<Grant>of();
                    case "public-read" -> List.of(Grant.toGroup(Grantee.ALL_USERS, Right.READ));
                    case "public-read-write" ->
                        List.of(
                                Grant.toGroup(Grantee.ALL_USERS, Right.READ),
                                Grant.toGroup(Grantee.ALL_USERS, Right.WRITE));
                    case "authenticated-read" -> List.of(Grant.toGroup(Grantee.AUTHENTICATED_USERS, Right.READ));
                    case "log-delivery-write" ->
                        List.of(
                                Grant.toGroup(Grantee.LOG_DELIVERY, Right.WRITE),
                                Grant.toGroup(Grantee.LOG_DELIVERY, Right.READ_ACP));
                    default ->
                        throw S3Exception.invalidArgument(CANNED_HEADER, name, "There is no canned ACL of this name.");
                });
        grants.add(Grant.toUser(owner, Right.FULL_CONTROL));
        if (name.startsWith("bucket-owner-") && !owner.equals(bucketOwner)) {
            grants.add(Grant.toUser(bucketOwner, name.equals(TO_BUCKET_OWNER) ? Right.FULL_CONTROL : Right.READ));
        }
        return new Acl(owner, grants);
    }

    private static Right right(String name) {
        return Stream.of(Right.values())
                .filter(right -> right.name().equals(name))
                .findFirst()
                .orElseThrow(() -> S3Error.MALFORMED_ACL.exception(
                        "The permission " + name + " is not one of " + List.of(Right.values()) + "."));
    }

    private static void requireRoom(int grants) {
        if (grants > GRANTS_MAX) {
            throw S3Error.MALFORMED_ACL.exception("An ACL may have at most " + GRANTS_MAX + " grants.");
        }
    }

    private static void requireAcceptedBy(Bucket bucket, Acl acl) {
        if (Ownership.of(bucket).disablesAcls()) {
            throw S3Error.ACCESS_CONTROL_LIST_NOT_SUPPORTED.exception();
        }
        if (acl.isPublic() && PublicAccessBlock.of(bucket).blockPublicAcls()) {
            throw S3Error.ACCESS_DENIED.exception(
                    "Access Denied: the bucket's public access block forbids public ACLs.");
        }
    }
}
