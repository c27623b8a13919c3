package io.octavo.gateway.route;

import static io.octavo.gateway.route.Target.Scope.BUCKET;
import static io.octavo.gateway.route.Target.Scope.OBJECT;
import static io.octavo.gateway.route.Target.Scope.SERVICE;

import io.octavo.gateway.policy.Permission;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The table of S3 operations: the method and the scope, the permission, and the query parameters. The first of those
 * selects the operation if it starts with a question mark. A copy is also selected by its source header.
 */
public enum Operation {
    LIST_BUCKETS("GET", SERVICE, Permission.LIST_ALL_MY_BUCKETS, "prefix max-buckets continuation-token bucket-region"),
    ASSUME_ROLE(
            "POST", SERVICE, Permission.ASSUME_ROLE, "Action Version RoleArn RoleSessionName DurationSeconds Policy"),

    CREATE_BUCKET("PUT", BUCKET, Permission.CREATE_BUCKET, ""),
    HEAD_BUCKET("HEAD", BUCKET, Permission.LIST_BUCKET, ""),
    DELETE_BUCKET("DELETE", BUCKET, Permission.DELETE_BUCKET, ""),
    GET_BUCKET_LOCATION("GET", BUCKET, Permission.GET_BUCKET_LOCATION, "?location"),
    GET_BUCKET_ACL("GET", BUCKET, Permission.GET_BUCKET_ACL, "?acl"),
    PUT_BUCKET_ACL("PUT", BUCKET, Permission.PUT_BUCKET_ACL, "?acl"),
    GET_BUCKET_CORS("GET", BUCKET, Permission.GET_BUCKET_CORS, "?cors"),
    PUT_BUCKET_CORS("PUT", BUCKET, Permission.PUT_BUCKET_CORS, "?cors"),
    DELETE_BUCKET_CORS("DELETE", BUCKET, Permission.PUT_BUCKET_CORS, "?cors"),
    GET_BUCKET_ENCRYPTION("GET", BUCKET, Permission.GET_ENCRYPTION_CONFIGURATION, "?encryption"),
    PUT_BUCKET_ENCRYPTION("PUT", BUCKET, Permission.PUT_ENCRYPTION_CONFIGURATION, "?encryption"),
    DELETE_BUCKET_ENCRYPTION("DELETE", BUCKET, Permission.PUT_ENCRYPTION_CONFIGURATION, "?encryption"),
    GET_BUCKET_LIFECYCLE_CONFIGURATION("GET", BUCKET, Permission.GET_LIFECYCLE_CONFIGURATION, "?lifecycle"),
    PUT_BUCKET_LIFECYCLE_CONFIGURATION("PUT", BUCKET, Permission.PUT_LIFECYCLE_CONFIGURATION, "?lifecycle"),
    DELETE_BUCKET_LIFECYCLE("DELETE", BUCKET, Permission.PUT_LIFECYCLE_CONFIGURATION, "?lifecycle"),
    GET_BUCKET_OWNERSHIP_CONTROLS("GET", BUCKET, Permission.GET_BUCKET_OWNERSHIP_CONTROLS, "?ownershipControls"),
    PUT_BUCKET_OWNERSHIP_CONTROLS("PUT", BUCKET, Permission.PUT_BUCKET_OWNERSHIP_CONTROLS, "?ownershipControls"),
    DELETE_BUCKET_OWNERSHIP_CONTROLS("DELETE", BUCKET, Permission.PUT_BUCKET_OWNERSHIP_CONTROLS, "?ownershipControls"),
    GET_BUCKET_POLICY("GET", BUCKET, Permission.GET_BUCKET_POLICY, "?policy"),
    PUT_BUCKET_POLICY("PUT", BUCKET, Permission.PUT_BUCKET_POLICY, "?policy"),
    DELETE_BUCKET_POLICY("DELETE", BUCKET, Permission.DELETE_BUCKET_POLICY, "?policy"),
    GET_BUCKET_POLICY_STATUS("GET", BUCKET, Permission.GET_BUCKET_POLICY_STATUS, "?policyStatus"),
    GET_PUBLIC_ACCESS_BLOCK("GET", BUCKET, Permission.GET_BUCKET_PUBLIC_ACCESS_BLOCK, "?publicAccessBlock"),
    PUT_PUBLIC_ACCESS_BLOCK("PUT", BUCKET, Permission.PUT_BUCKET_PUBLIC_ACCESS_BLOCK, "?publicAccessBlock"),
    DELETE_PUBLIC_ACCESS_BLOCK("DELETE", BUCKET, Permission.PUT_BUCKET_PUBLIC_ACCESS_BLOCK, "?publicAccessBlock"),
    GET_BUCKET_TAGGING("GET", BUCKET, Permission.GET_BUCKET_TAGGING, "?tagging"),
    PUT_BUCKET_TAGGING("PUT", BUCKET, Permission.PUT_BUCKET_TAGGING, "?tagging"),
    DELETE_BUCKET_TAGGING("DELETE", BUCKET, Permission.PUT_BUCKET_TAGGING, "?tagging"),
    GET_BUCKET_VERSIONING("GET", BUCKET, Permission.GET_BUCKET_VERSIONING, "?versioning"),
    PUT_BUCKET_VERSIONING("PUT", BUCKET, Permission.PUT_BUCKET_VERSIONING, "?versioning"),
    GET_OBJECT_LOCK_CONFIGURATION("GET", BUCKET, Permission.GET_BUCKET_OBJECT_LOCK_CONFIGURATION, "?object-lock"),
    PUT_OBJECT_LOCK_CONFIGURATION("PUT", BUCKET, Permission.PUT_BUCKET_OBJECT_LOCK_CONFIGURATION, "?object-lock"),
    GET_BUCKET_ACCELERATE_CONFIGURATION("GET", BUCKET, Permission.GET_ACCELERATE_CONFIGURATION, "?accelerate"),
    GET_BUCKET_LOGGING("GET", BUCKET, Permission.GET_BUCKET_LOGGING, "?logging"),
    GET_BUCKET_NOTIFICATION_CONFIGURATION("GET", BUCKET, Permission.GET_BUCKET_NOTIFICATION, "?notification"),
    GET_BUCKET_REPLICATION("GET", BUCKET, Permission.GET_REPLICATION_CONFIGURATION, "?replication"),
    GET_BUCKET_REQUEST_PAYMENT("GET", BUCKET, Permission.GET_BUCKET_REQUEST_PAYMENT, "?requestPayment"),
    GET_BUCKET_WEBSITE("GET", BUCKET, Permission.GET_BUCKET_WEBSITE, "?website"),

    LIST_OBJECTS("GET", BUCKET, Permission.LIST_BUCKET, "max-keys marker" + Names.LISTING),
    LIST_OBJECTS_V2(
            "GET",
            BUCKET,
            Permission.LIST_BUCKET,
            "?list-type max-keys start-after continuation-token fetch-owner" + Names.LISTING),
    LIST_OBJECT_VERSIONS(
            "GET",
            BUCKET,
            Permission.LIST_BUCKET_VERSIONS,
            "?versions max-keys key-marker version-id-marker" + Names.LISTING),
    LIST_MULTIPART_UPLOADS(
            "GET",
            BUCKET,
            Permission.LIST_BUCKET_MULTIPART_UPLOADS,
            "?uploads max-uploads key-marker upload-id-marker" + Names.LISTING),

    PUT_OBJECT("PUT", OBJECT, Permission.PUT_OBJECT, ""),
    POST_OBJECT("POST", BUCKET, Permission.PUT_OBJECT, ""),
    COPY_OBJECT("PUT", OBJECT, Permission.PUT_OBJECT, "", Check.ON_CONTENTS),
    GET_OBJECT("GET", OBJECT, Permission.GET_OBJECT, Names.READING + " bao", Check.ON_VERSION),
    HEAD_OBJECT("HEAD", OBJECT, Permission.GET_OBJECT, Names.READING, Check.ON_VERSION),
    GET_OBJECT_ATTRIBUTES("GET", OBJECT, Permission.GET_OBJECT_ATTRIBUTES, "?attributes versionId", Check.ON_VERSION),
    DELETE_OBJECT("DELETE", OBJECT, Permission.DELETE_OBJECT, "versionId"),
    DELETE_OBJECTS("POST", BUCKET, Permission.DELETE_OBJECT, "?delete", Check.ON_CONTENTS),
    GET_OBJECT_ACL("GET", OBJECT, Permission.GET_OBJECT_ACL, "?acl versionId", Check.ON_VERSION),
    PUT_OBJECT_ACL("PUT", OBJECT, Permission.PUT_OBJECT_ACL, "?acl versionId", Check.ON_VERSION),
    GET_OBJECT_TAGGING("GET", OBJECT, Permission.GET_OBJECT_TAGGING, "?tagging versionId", Check.ON_VERSION),
    PUT_OBJECT_TAGGING("PUT", OBJECT, Permission.PUT_OBJECT_TAGGING, "?tagging versionId", Check.ON_CONTENTS),
    DELETE_OBJECT_TAGGING("DELETE", OBJECT, Permission.DELETE_OBJECT_TAGGING, "?tagging versionId", Check.ON_VERSION),
    GET_OBJECT_RETENTION("GET", OBJECT, Permission.GET_OBJECT_RETENTION, "?retention versionId", Check.ON_VERSION),
    PUT_OBJECT_RETENTION("PUT", OBJECT, Permission.PUT_OBJECT_RETENTION, "?retention versionId", Check.ON_CONTENTS),
    GET_OBJECT_LEGAL_HOLD("GET", OBJECT, Permission.GET_OBJECT_LEGAL_HOLD, "?legal-hold versionId", Check.ON_VERSION),
    PUT_OBJECT_LEGAL_HOLD("PUT", OBJECT, Permission.PUT_OBJECT_LEGAL_HOLD, "?legal-hold versionId", Check.ON_CONTENTS),

    CREATE_MULTIPART_UPLOAD("POST", OBJECT, Permission.PUT_OBJECT, "?uploads"),
    UPLOAD_PART("PUT", OBJECT, Permission.PUT_OBJECT, "?uploadId partNumber", Check.ON_UPLOAD),
    UPLOAD_PART_COPY("PUT", OBJECT, Permission.PUT_OBJECT, "?uploadId partNumber", Check.ON_UPLOAD),
    COMPLETE_MULTIPART_UPLOAD("POST", OBJECT, Permission.PUT_OBJECT, "?uploadId", Check.ON_UPLOAD),
    ABORT_MULTIPART_UPLOAD("DELETE", OBJECT, Permission.ABORT_MULTIPART_UPLOAD, "?uploadId"),
    LIST_PARTS(
            "GET",
            OBJECT,
            Permission.LIST_MULTIPART_UPLOAD_PARTS,
            "?uploadId max-parts part-number-marker encoding-type");

    /** What the permission is judged on, and so when. */
    public enum Check {
        /** On the request's head, before its handler runs. */
        ON_HEAD,
        /** The same, with the headers that began the upload in place of the request's. */
        ON_UPLOAD,
        /** On the version that it addresses, in the one lookup by which its handler can get that. */
        ON_VERSION,
        /** By its handler, on what its body or its source says. A caller who could never pass is refused before. */
        ON_CONTENTS
    }

    private final String apiName = Stream.of(name().split("_", -1))
            .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
            .collect(Collectors.joining());

    private final String method;
    private final Target.Scope scope;
    private final Permission permission;
    private final Check check;
    private final String subResource;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<String> parameters;

    Operation(String method, Target.Scope scope, Permission permission, String query) {
        this(method, scope, permission, query, Check.ON_HEAD);
    }

    Operation(String method, Target.Scope scope, Permission permission, String query, Check check) {
        this.method = method;
        this.scope = scope;
        this.permission = permission;
        this.check = check;
        String[] names = query.replace("?", "").split(" ", -1);
        this.subResource = query.startsWith("?") ? names[0] : "";
        this.parameters = Set.of(names);
    }

    /** As AWS spells it: {@code ListObjectsV2}. */
    public String apiName() {
        return apiName;
    }

    public Permission permission() {
        return permission;
    }

    public Check check() {
        return check;
    }

    public boolean needsExistingBucket() {
        return scope != SERVICE && this != CREATE_BUCKET;
    }

    boolean isCopy() {
        return this == COPY_OBJECT || this == UPLOAD_PART_COPY;
    }

    String method() {
        return method;
    }

    Target.Scope scope() {
        return scope;
    }

    /** Empty if it has none. */
    public String subResource() {
        return subResource;
    }

    /** With the sub-resource. */
    Set<String> parameters() {
        return parameters;
    }

    private static final class Names {
        static final String LISTING = " prefix delimiter encoding-type";
        static final String READING = "versionId partNumber response-cache-control response-content-disposition "
                + "response-content-encoding response-content-language response-content-type response-expires";
    }
}
