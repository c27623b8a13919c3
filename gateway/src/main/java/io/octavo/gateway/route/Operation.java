package io.octavo.gateway.route;

import static io.octavo.gateway.route.Target.Scope.BUCKET;
import static io.octavo.gateway.route.Target.Scope.OBJECT;
import static io.octavo.gateway.route.Target.Scope.SERVICE;

import io.octavo.gateway.access.Permission;
import io.octavo.gateway.route.Target.Scope;
import java.util.Set;

/**
 * The table of S3 operations: the method and the scope, the permission, the sub-resource that selects the operation
 * (or none), and the other query parameters that it understands. A copy is also selected by its source header.
 */
public enum Operation {
    LIST_BUCKETS(
            "GET", SERVICE, Permission.LIST_ALL_MY_BUCKETS, "", "prefix max-buckets continuation-token bucket-region"),

    CREATE_BUCKET("PUT", BUCKET, Permission.CREATE_BUCKET, "", ""),
    HEAD_BUCKET("HEAD", BUCKET, Permission.LIST_BUCKET, "", ""),
    DELETE_BUCKET("DELETE", BUCKET, Permission.DELETE_BUCKET, "", ""),
    GET_BUCKET_LOCATION("GET", BUCKET, Permission.GET_BUCKET_LOCATION, "location", ""),
    GET_BUCKET_ACL("GET", BUCKET, Permission.GET_BUCKET_ACL, "acl", ""),
    GET_BUCKET_LIFECYCLE_CONFIGURATION("GET", BUCKET, Permission.GET_LIFECYCLE_CONFIGURATION, "lifecycle", ""),
    GET_BUCKET_POLICY("GET", BUCKET, Permission.GET_BUCKET_POLICY, "policy", ""),
    GET_BUCKET_REQUEST_PAYMENT("GET", BUCKET, Permission.GET_BUCKET_REQUEST_PAYMENT, "requestPayment", ""),
    GET_BUCKET_TAGGING("GET", BUCKET, Permission.GET_BUCKET_TAGGING, "tagging", ""),
    GET_BUCKET_VERSIONING("GET", BUCKET, Permission.GET_BUCKET_VERSIONING, "versioning", ""),
    GET_BUCKET_CORS("GET", BUCKET, Permission.GET_BUCKET_CORS, "cors", ""),
    PUT_BUCKET_CORS("PUT", BUCKET, Permission.PUT_BUCKET_CORS, "cors", ""),
    DELETE_BUCKET_CORS("DELETE", BUCKET, Permission.PUT_BUCKET_CORS, "cors", ""),

    LIST_OBJECTS("GET", BUCKET, Permission.LIST_BUCKET, "", Names.LISTING + "max-keys marker"),
    LIST_OBJECTS_V2(
            "GET",
            BUCKET,
            Permission.LIST_BUCKET,
            "list-type",
            Names.LISTING + "max-keys start-after continuation-token fetch-owner"),
    LIST_OBJECT_VERSIONS(
            "GET",
            BUCKET,
            Permission.LIST_BUCKET_VERSIONS,
            "versions",
            Names.LISTING + "max-keys key-marker version-id-marker"),
    LIST_MULTIPART_UPLOADS(
            "GET",
            BUCKET,
            Permission.LIST_BUCKET_MULTIPART_UPLOADS,
            "uploads",
            Names.LISTING + "max-uploads key-marker upload-id-marker"),

    PUT_OBJECT("PUT", OBJECT, Permission.PUT_OBJECT, "", ""),
    POST_OBJECT("POST", BUCKET, Permission.PUT_OBJECT, "", ""),
    COPY_OBJECT("PUT", OBJECT, Permission.PUT_OBJECT, "", ""),
    GET_OBJECT("GET", OBJECT, Permission.GET_OBJECT, "", Names.READING),
    HEAD_OBJECT("HEAD", OBJECT, Permission.GET_OBJECT, "", Names.READING),
    DELETE_OBJECT("DELETE", OBJECT, Permission.DELETE_OBJECT, "", "versionId"),
    DELETE_OBJECTS("POST", BUCKET, Permission.DELETE_OBJECT, "delete", ""),
    GET_OBJECT_ACL("GET", OBJECT, Permission.GET_OBJECT_ACL, "acl", "versionId"),
    GET_OBJECT_TAGGING("GET", OBJECT, Permission.GET_OBJECT_TAGGING, "tagging", "versionId"),

    CREATE_MULTIPART_UPLOAD("POST", OBJECT, Permission.PUT_OBJECT, "uploads", ""),
    UPLOAD_PART("PUT", OBJECT, Permission.PUT_OBJECT, "uploadId", "partNumber"),
    UPLOAD_PART_COPY("PUT", OBJECT, Permission.PUT_OBJECT, "uploadId", "partNumber"),
    COMPLETE_MULTIPART_UPLOAD("POST", OBJECT, Permission.PUT_OBJECT, "uploadId", ""),
    ABORT_MULTIPART_UPLOAD("DELETE", OBJECT, Permission.ABORT_MULTIPART_UPLOAD, "uploadId", ""),
    LIST_PARTS(
            "GET",
            OBJECT,
            Permission.LIST_MULTIPART_UPLOAD_PARTS,
            "uploadId",
            "max-parts part-number-marker encoding-type");

    private final String method;
    private final Scope scope;
    private final Permission permission;
    private final String subResource;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<String> parameters;

    Operation(String method, Scope scope, Permission permission, String subResource, String parameters) {
        this.method = method;
        this.scope = scope;
        this.permission = permission;
        this.subResource = subResource;
        this.parameters = Set.of((subResource + " " + parameters).strip().split(" "));
    }

    public Permission permission() {
        return permission;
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

    Scope scope() {
        return scope;
    }

    String subResource() {
        return subResource;
    }

    /** With the sub-resource. */
    Set<String> parameters() {
        return parameters;
    }

    private static final class Names {
        static final String LISTING = "prefix delimiter encoding-type ";
        static final String READING = "versionId partNumber response-cache-control response-content-disposition "
                + "response-content-encoding response-content-language response-content-type response-expires";
    }
}
