package io.octavo.gateway.access;

/** What an operation needs to be allowed, named as AWS's policies name it. */
public enum Permission {
    ABORT_MULTIPART_UPLOAD("s3:AbortMultipartUpload"),
    CREATE_BUCKET("s3:CreateBucket"),
    DELETE_BUCKET("s3:DeleteBucket"),
    DELETE_OBJECT("s3:DeleteObject"),
    GET_BUCKET_ACL("s3:GetBucketAcl"),
    GET_BUCKET_CORS("s3:GetBucketCORS"),
    GET_BUCKET_LOCATION("s3:GetBucketLocation"),
    GET_BUCKET_POLICY("s3:GetBucketPolicy"),
    GET_BUCKET_REQUEST_PAYMENT("s3:GetBucketRequestPayment"),
    GET_BUCKET_TAGGING("s3:GetBucketTagging"),
    GET_BUCKET_VERSIONING("s3:GetBucketVersioning"),
    GET_LIFECYCLE_CONFIGURATION("s3:GetLifecycleConfiguration"),
    GET_OBJECT("s3:GetObject"),
    GET_OBJECT_ACL("s3:GetObjectAcl"),
    GET_OBJECT_TAGGING("s3:GetObjectTagging"),
    LIST_ALL_MY_BUCKETS("s3:ListAllMyBuckets"),
    LIST_BUCKET("s3:ListBucket"),
    LIST_BUCKET_MULTIPART_UPLOADS("s3:ListBucketMultipartUploads"),
    LIST_BUCKET_VERSIONS("s3:ListBucketVersions"),
    LIST_MULTIPART_UPLOAD_PARTS("s3:ListMultipartUploadParts"),
    PUT_BUCKET_CORS("s3:PutBucketCORS"),
    PUT_OBJECT("s3:PutObject");

    private final String action;

    Permission(String action) {
        this.action = action;
    }

    public String action() {
        return action;
    }
}
