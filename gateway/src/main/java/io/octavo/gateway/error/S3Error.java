package io.octavo.gateway.error;

/** The error codes of S3, each with its HTTP status and the message to give when there is nothing more to say. */
public enum S3Error {
    ACCESS_CONTROL_LIST_NOT_SUPPORTED("AccessControlListNotSupported", 400, "The bucket does not allow ACLs."),
    ACCESS_DENIED("AccessDenied", 403, "Access Denied"),
    ACCESS_FORBIDDEN("AccessForbidden", 403, "The bucket's CORS rules do not allow this request."),
    AUTHORIZATION_HEADER_MALFORMED("AuthorizationHeaderMalformed", 400, "The Authorization header is ill-formed."),
    AUTHORIZATION_QUERY_PARAMETERS_ERROR(
            "AuthorizationQueryParametersError", 400, "The signature's query parameters are ill-formed."),
    BAD_DIGEST("BadDigest", 400, "The body does not match the digest that came with it."),
    BAD_REQUEST("BadRequest", 400, "The request cannot be understood."),
    BUCKET_ALREADY_EXISTS("BucketAlreadyExists", 409, "Another user has a bucket of this name."),
    BUCKET_ALREADY_OWNED_BY_YOU("BucketAlreadyOwnedByYou", 409, "You already have a bucket of this name."),
    BUCKET_NOT_EMPTY("BucketNotEmpty", 409, "The bucket is not empty."),
    ENCRYPTION_CONFIGURATION_NOT_FOUND(
            "ServerSideEncryptionConfigurationNotFoundError", 404, "The bucket has no default encryption."),
    ENCRYPTION_TYPE_MISMATCH("EncryptionTypeMismatch", 400, "An append must be encrypted as its object is."),
    ENTITY_TOO_LARGE("EntityTooLarge", 400, "The upload is larger than is allowed."),
    ENTITY_TOO_SMALL("EntityTooSmall", 400, "The upload is smaller than is allowed."),
    EXPIRED_TOKEN("ExpiredToken", 400, "The security token has expired."),
    HASH_PENDING("HashPending", 503, "The object's BLAKE3 tree is still being built. Try again."),
    INCOMPLETE_BODY("IncompleteBody", 400, "The body is not as long as the request said."),
    INCORRECT_NUMBER_OF_FILES_IN_POST_REQUEST(
            "IncorrectNumberOfFilesInPostRequest", 400, "A POST upload takes exactly one file."),
    INTERNAL_ERROR("InternalError", 500, "The server failed. Try again."),
    INVALID_ACCESS_KEY_ID("InvalidAccessKeyId", 403, "There is no access key with this id."),
    INVALID_ACTION("InvalidAction", 400, "The action is not known."),
    INVALID_ARGUMENT("InvalidArgument", 400, "An argument is not valid."),
    INVALID_BUCKET_ACL_WITH_OBJECT_OWNERSHIP(
            "InvalidBucketAclWithObjectOwnership",
            400,
            "BucketOwnerEnforced does not go with a bucket ACL that names others."),
    INVALID_BUCKET_NAME("InvalidBucketName", 400, "The bucket name is not valid."),
    INVALID_BUCKET_STATE("InvalidBucketState", 409, "The state of the bucket rules this request out."),
    INVALID_DIGEST("InvalidDigest", 400, "Content-MD5 must be 16 bytes in base64."),
    INVALID_ENCRYPTION_ALGORITHM(
            "InvalidEncryptionAlgorithmError", 400, "The algorithm of a customer's key must be AES256."),
    INVALID_LOCATION_CONSTRAINT("InvalidLocationConstraint", 400, "The location constraint is not valid."),
    INVALID_PART("InvalidPart", 400, "A listed part was not uploaded, or has another ETag or checksum."),
    INVALID_PART_ORDER("InvalidPartOrder", 400, "The parts must be listed in ascending order of their numbers."),
    INVALID_POLICY_DOCUMENT("InvalidPolicyDocument", 400, "The form's policy is ill-formed."),
    INVALID_RANGE("InvalidRange", 416, "The requested range is not satisfiable"),
    INVALID_REQUEST("InvalidRequest", 400, "The request is not valid."),
    INVALID_RETENTION_PERIOD("InvalidRetentionPeriod", 400, "A default retention must last from one day to 100 years."),
    INVALID_STORAGE_CLASS("InvalidStorageClass", 400, "The storage class is not valid."),
    INVALID_TAG("InvalidTag", 400, "A tag is not valid."),
    INVALID_TOKEN("InvalidToken", 400, "The security token is not valid."),
    INVALID_URI("InvalidURI", 400, "Couldn't parse the specified URI."),
    INVALID_WRITE_OFFSET("InvalidWriteOffset", 400, "The write offset is not the size that the object has now."),
    KEY_TOO_LONG("KeyTooLongError", 400, "A key may have at most 1,024 bytes."),
    KMS_NOT_FOUND("KMS.NotFoundException", 400, "The keyring has no such key."),
    MALFORMED_ACL("MalformedACLError", 400, "The ACL is not valid."),
    MALFORMED_POLICY("MalformedPolicy", 400, "The policy is not valid."),
    MALFORMED_POLICY_DOCUMENT("MalformedPolicyDocument", 400, "The session's policy is not valid."),
    MALFORMED_POST_REQUEST("MalformedPOSTRequest", 400, "The body is not well-formed multipart/form-data."),
    MALFORMED_TRAILER("MalformedTrailerError", 400, "The trailer is ill-formed, or is not the one that was announced."),
    MALFORMED_XML("MalformedXML", 400, "The XML is ill-formed or does not follow the schema."),
    MAX_MESSAGE_LENGTH_EXCEEDED("MaxMessageLengthExceeded", 400, "The request is too long."),
    MAX_POST_PRE_DATA_LENGTH_EXCEEDED(
            "MaxPostPreDataLengthExceededError", 400, "The form fields before the file are too long."),
    METADATA_TOO_LARGE("MetadataTooLarge", 400, "User metadata may have at most 2 KB."),
    METHOD_NOT_ALLOWED("MethodNotAllowed", 405, "This method is not allowed on this resource."),
    MISSING_CONTENT_LENGTH("MissingContentLength", 411, "The request needs a Content-Length header."),
    NOT_IMPLEMENTED("NotImplemented", 501, "The request asks for something that is not implemented."),
    NO_HASH("NoHash", 409, "The object has no BLAKE3 hash."),
    NO_SUCH_BUCKET("NoSuchBucket", 404, "The specified bucket does not exist"),
    NO_SUCH_BUCKET_POLICY("NoSuchBucketPolicy", 404, "The bucket has no policy."),
    NO_SUCH_CORS_CONFIGURATION("NoSuchCORSConfiguration", 404, "The bucket has no CORS configuration."),
    NO_SUCH_KEY("NoSuchKey", 404, "The specified key does not exist."),
    NO_SUCH_LIFECYCLE_CONFIGURATION("NoSuchLifecycleConfiguration", 404, "The bucket has no lifecycle configuration."),
    NO_SUCH_OBJECT_LOCK_CONFIGURATION("NoSuchObjectLockConfiguration", 404, "The version has no such lock."),
    NO_SUCH_PUBLIC_ACCESS_BLOCK_CONFIGURATION(
            "NoSuchPublicAccessBlockConfiguration", 404, "The bucket has no public access block."),
    NO_SUCH_TAG_SET("NoSuchTagSet", 404, "The bucket has no tags."),
    NO_SUCH_UPLOAD("NoSuchUpload", 404, "There is no such upload. It may have been completed or aborted."),
    NO_SUCH_VERSION("NoSuchVersion", 404, "There is no such version."),
    NO_SUCH_WEBSITE_CONFIGURATION("NoSuchWebsiteConfiguration", 404, "The bucket is no website."),
    OBJECT_LOCK_CONFIGURATION_NOT_FOUND(
            "ObjectLockConfigurationNotFoundError", 404, "The bucket does not have object lock enabled."),
    OWNERSHIP_CONTROLS_NOT_FOUND("OwnershipControlsNotFoundError", 404, "The bucket has no ownership controls."),
    PRECONDITION_FAILED("PreconditionFailed", 412, "At least one of the preconditions does not hold."),
    QUOTA_EXCEEDED("QuotaExceeded", 403, "This would take the bucket over its quota."),
    REPLICATION_CONFIGURATION_NOT_FOUND("ReplicationConfigurationNotFoundError", 404, "The bucket is not replicated."),
    REQUEST_HEADER_SECTION_TOO_LARGE("RequestHeaderSectionTooLarge", 400, "The request's headers are too long."),
    REQUEST_TIMEOUT("RequestTimeout", 400, "The connection was idle for too long."),
    REQUEST_TIME_TOO_SKEWED(
            "RequestTimeTooSkewed", 403, "The request's time is more than 15 minutes from the server's."),
    SERVICE_UNAVAILABLE("ServiceUnavailable", 503, "The store cannot serve this request now. Try again."),
    SIGNATURE_DOES_NOT_MATCH(
            "SignatureDoesNotMatch",
            403,
            "The signature does not match the request. Check the secret key and the signing method."),
    SLOW_DOWN("SlowDown", 503, "The server is overloaded. Send fewer requests."),
    STORAGE_FULL("InsufficientStorage", 507, "The store is full."),
    TOO_MANY_PARTS(
            "TooManyParts", 400, "This encrypted object can take no more appends. Copy it, and append to the copy."),
    UNRESOLVABLE_GRANT_BY_EMAIL_ADDRESS("UnresolvableGrantByEmailAddress", 400, "No user has this email address."),
    VALIDATION_ERROR("ValidationError", 400, "A parameter is not valid."),
    X_AMZ_CONTENT_SHA256_MISMATCH("XAmzContentSHA256Mismatch", 400, "The body does not match x-amz-content-sha256.");

    private final String code;
    private final int status;
    private final String message;

    S3Error(String code, int status, String message) {
        this.code = code;
        this.status = status;
        this.message = message;
    }

    /** The text of the error document's {@code Code} element. */
    public String code() {
        return code;
    }

    public int status() {
        return status;
    }

    public String message() {
        return message;
    }

    public S3Exception exception() {
        return new S3Exception(this, message);
    }

    public S3Exception exception(String cause) {
        return new S3Exception(this, cause);
    }
}
