package io.octavo.gateway.policy;

/** What an operation needs to be allowed: its action in policies, and who has it when no policy speaks. */
public enum Permission {
    ASSUME_ROLE("sts:AssumeRole", Basis.ANY_USER),
    LIST_ALL_MY_BUCKETS("s3:ListAllMyBuckets", Basis.USER_WITHOUT_POLICY),
    CREATE_BUCKET("s3:CreateBucket", Basis.USER_WITHOUT_POLICY),
    DELETE_BUCKET("s3:DeleteBucket", Basis.BUCKET_OWNER),
    LIST_BUCKET("s3:ListBucket", Basis.BUCKET_READ),
    LIST_BUCKET_VERSIONS("s3:ListBucketVersions", Basis.BUCKET_READ),
    LIST_BUCKET_MULTIPART_UPLOADS("s3:ListBucketMultipartUploads", Basis.BUCKET_READ),
    GET_BUCKET_ACL("s3:GetBucketAcl", Basis.BUCKET_READ_ACP),
    PUT_BUCKET_ACL("s3:PutBucketAcl", Basis.BUCKET_WRITE_ACP),
    GET_ACCELERATE_CONFIGURATION("s3:GetAccelerateConfiguration", Basis.BUCKET_OWNER),
    GET_BUCKET_CORS("s3:GetBucketCORS", Basis.BUCKET_OWNER),
    PUT_BUCKET_CORS("s3:PutBucketCORS", Basis.BUCKET_OWNER),
    GET_BUCKET_LOCATION("s3:GetBucketLocation", Basis.BUCKET_OWNER),
    GET_BUCKET_LOGGING("s3:GetBucketLogging", Basis.BUCKET_OWNER),
    GET_BUCKET_NOTIFICATION("s3:GetBucketNotification", Basis.BUCKET_OWNER),
    GET_BUCKET_OBJECT_LOCK_CONFIGURATION("s3:GetBucketObjectLockConfiguration", Basis.BUCKET_OWNER),
    PUT_BUCKET_OBJECT_LOCK_CONFIGURATION("s3:PutBucketObjectLockConfiguration", Basis.BUCKET_OWNER),
    GET_BUCKET_OWNERSHIP_CONTROLS("s3:GetBucketOwnershipControls", Basis.BUCKET_OWNER),
    PUT_BUCKET_OWNERSHIP_CONTROLS("s3:PutBucketOwnershipControls", Basis.BUCKET_OWNER),
    GET_BUCKET_POLICY("s3:GetBucketPolicy", Basis.BUCKET_OWNER),
    PUT_BUCKET_POLICY("s3:PutBucketPolicy", Basis.BUCKET_OWNER),
    DELETE_BUCKET_POLICY("s3:DeleteBucketPolicy", Basis.BUCKET_OWNER),
    GET_BUCKET_POLICY_STATUS("s3:GetBucketPolicyStatus", Basis.BUCKET_OWNER),
    GET_BUCKET_PUBLIC_ACCESS_BLOCK("s3:GetBucketPublicAccessBlock", Basis.BUCKET_OWNER),
    PUT_BUCKET_PUBLIC_ACCESS_BLOCK("s3:PutBucketPublicAccessBlock", Basis.BUCKET_OWNER),
    GET_BUCKET_REQUEST_PAYMENT("s3:GetBucketRequestPayment", Basis.BUCKET_OWNER),
    GET_BUCKET_TAGGING("s3:GetBucketTagging", Basis.BUCKET_OWNER),
    PUT_BUCKET_TAGGING("s3:PutBucketTagging", Basis.BUCKET_OWNER),
    GET_BUCKET_VERSIONING("s3:GetBucketVersioning", Basis.BUCKET_OWNER),
    PUT_BUCKET_VERSIONING("s3:PutBucketVersioning", Basis.BUCKET_OWNER),
    GET_BUCKET_WEBSITE("s3:GetBucketWebsite", Basis.BUCKET_OWNER),
    GET_ENCRYPTION_CONFIGURATION("s3:GetEncryptionConfiguration", Basis.BUCKET_OWNER),
    PUT_ENCRYPTION_CONFIGURATION("s3:PutEncryptionConfiguration", Basis.BUCKET_OWNER),
    GET_LIFECYCLE_CONFIGURATION("s3:GetLifecycleConfiguration", Basis.BUCKET_OWNER),
    PUT_LIFECYCLE_CONFIGURATION("s3:PutLifecycleConfiguration", Basis.BUCKET_OWNER),
    GET_REPLICATION_CONFIGURATION("s3:GetReplicationConfiguration", Basis.BUCKET_OWNER),

    PUT_OBJECT("s3:PutObject", Basis.BUCKET_WRITE),
    TAG_NEW_OBJECT("s3:PutObjectTagging", Basis.BUCKET_WRITE),
    SHARE_NEW_OBJECT("s3:PutObjectAcl", Basis.BUCKET_WRITE),
    /** For a writer who will own the object. That entitles it, but a Deny or a session's policy still binds it. */
    SHARE_OWN_NEW_OBJECT("s3:PutObjectAcl", Basis.ANY_USER),
    ABORT_MULTIPART_UPLOAD("s3:AbortMultipartUpload", Basis.BUCKET_WRITE),
    LIST_MULTIPART_UPLOAD_PARTS("s3:ListMultipartUploadParts", Basis.BUCKET_WRITE),
    DELETE_OBJECT("s3:DeleteObject", Basis.BUCKET_WRITE),
    DELETE_OBJECT_VERSION("s3:DeleteObjectVersion", Basis.BUCKET_OWNER),
    GET_OBJECT("s3:GetObject", Basis.OBJECT_READ),
    GET_OBJECT_VERSION("s3:GetObjectVersion", Basis.OBJECT_READ),
    GET_OBJECT_ATTRIBUTES("s3:GetObjectAttributes", Basis.OBJECT_READ),
    GET_OBJECT_VERSION_ATTRIBUTES("s3:GetObjectVersionAttributes", Basis.OBJECT_READ),
    GET_OBJECT_ACL("s3:GetObjectAcl", Basis.OBJECT_READ_ACP),
    GET_OBJECT_VERSION_ACL("s3:GetObjectVersionAcl", Basis.OBJECT_READ_ACP),
    PUT_OBJECT_ACL("s3:PutObjectAcl", Basis.OBJECT_WRITE_ACP),
    PUT_OBJECT_VERSION_ACL("s3:PutObjectVersionAcl", Basis.OBJECT_WRITE_ACP),
    GET_OBJECT_TAGGING("s3:GetObjectTagging", Basis.BUCKET_OWNER),
    GET_OBJECT_VERSION_TAGGING("s3:GetObjectVersionTagging", Basis.BUCKET_OWNER),
    PUT_OBJECT_TAGGING("s3:PutObjectTagging", Basis.BUCKET_OWNER),
    PUT_OBJECT_VERSION_TAGGING("s3:PutObjectVersionTagging", Basis.BUCKET_OWNER),
    DELETE_OBJECT_TAGGING("s3:DeleteObjectTagging", Basis.BUCKET_OWNER),
    DELETE_OBJECT_VERSION_TAGGING("s3:DeleteObjectVersionTagging", Basis.BUCKET_OWNER),
    GET_OBJECT_RETENTION("s3:GetObjectRetention", Basis.BUCKET_OWNER),
    PUT_OBJECT_RETENTION("s3:PutObjectRetention", Basis.BUCKET_OWNER),
    GET_OBJECT_LEGAL_HOLD("s3:GetObjectLegalHold", Basis.BUCKET_OWNER),
    PUT_OBJECT_LEGAL_HOLD("s3:PutObjectLegalHold", Basis.BUCKET_OWNER),
    BYPASS_GOVERNANCE_RETENTION("s3:BypassGovernanceRetention", Basis.BUCKET_OWNER);

    /** Who has a permission without any policy. A right on a bucket or an object is its owner's, or given by its ACL. */
    public enum Basis {
        ANY_USER,
        USER_WITHOUT_POLICY,
        BUCKET_OWNER,
        BUCKET_READ,
        BUCKET_WRITE,
        BUCKET_READ_ACP,
        BUCKET_WRITE_ACP,
        OBJECT_READ,
        OBJECT_READ_ACP,
        OBJECT_WRITE_ACP
    }

    private final String action;
    private final Basis basis;

    Permission(String action, Basis basis) {
        this.action = action;
        this.basis = basis;
    }

    public String action() {
        return action;
    }

    public Basis basis() {
        return basis;
    }

    /** The permission that takes this one's place when a request names a version. */
    public Permission onVersion() {
        return switch (this) {
            case DELETE_OBJECT -> DELETE_OBJECT_VERSION;
            case GET_OBJECT -> GET_OBJECT_VERSION;
            case GET_OBJECT_ATTRIBUTES -> GET_OBJECT_VERSION_ATTRIBUTES;
            case GET_OBJECT_ACL -> GET_OBJECT_VERSION_ACL;
            case PUT_OBJECT_ACL -> PUT_OBJECT_VERSION_ACL;
            case GET_OBJECT_TAGGING -> GET_OBJECT_VERSION_TAGGING;
            case PUT_OBJECT_TAGGING -> PUT_OBJECT_VERSION_TAGGING;
            case DELETE_OBJECT_TAGGING -> DELETE_OBJECT_VERSION_TAGGING;
            default -> this;
        };
    }
}
