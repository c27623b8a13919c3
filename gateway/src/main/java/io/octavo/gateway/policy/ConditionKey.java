package io.octavo.gateway.policy;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The condition keys that a policy may test. Any other is refused, since a misspelt one would silently never match. */
public enum ConditionKey {
    CURRENT_TIME("aws:CurrentTime"),
    EPOCH_TIME("aws:EpochTime"),
    PRINCIPAL_ACCOUNT("aws:PrincipalAccount"),
    PRINCIPAL_ARN("aws:PrincipalArn"),
    PRINCIPAL_TYPE("aws:PrincipalType"),
    REFERER("aws:Referer"),
    SECURE_TRANSPORT("aws:SecureTransport"),
    SOURCE_IP("aws:SourceIp"),
    USER_AGENT("aws:UserAgent"),
    USER_ID("aws:userid"),
    USER_NAME("aws:username"),
    RESOURCE_ACCOUNT("aws:ResourceAccount s3:ResourceAccount"),
    AUTH_TYPE("s3:authType"),
    SIGNATURE_VERSION("s3:signatureversion"),
    CONTENT_SHA256("s3:x-amz-content-sha256"),
    PREFIX("s3:prefix"),
    DELIMITER("s3:delimiter"),
    MAX_KEYS("s3:max-keys"),
    VERSION_ID("s3:VersionId"),
    IF_MATCH("s3:if-match"),
    IF_NONE_MATCH("s3:if-none-match"),
    OBJECT_CREATION("s3:ObjectCreationOperation"),
    COPY_SOURCE("s3:x-amz-copy-source"),
    METADATA_DIRECTIVE("s3:x-amz-metadata-directive"),
    EXISTING_OBJECT_TAG("s3:ExistingObjectTag/"),
    REQUEST_OBJECT_TAG("s3:RequestObjectTag/"),
    REQUEST_OBJECT_TAG_KEYS("s3:RequestObjectTagKeys"),
    LOCK_MODE("s3:object-lock-mode"),
    LOCK_RETAIN_UNTIL("s3:object-lock-retain-until-date"),
    LOCK_REMAINING_DAYS("s3:object-lock-remaining-retention-days"),
    LOCK_LEGAL_HOLD("s3:object-lock-legal-hold"),
    ACL("s3:x-amz-acl"),
    GRANT_READ("s3:x-amz-grant-read"),
    GRANT_WRITE("s3:x-amz-grant-write"),
    GRANT_READ_ACP("s3:x-amz-grant-read-acp"),
    GRANT_WRITE_ACP("s3:x-amz-grant-write-acp"),
    GRANT_FULL_CONTROL("s3:x-amz-grant-full-control"),
    OBJECT_OWNERSHIP("s3:x-amz-object-ownership"),
    STORAGE_CLASS("s3:x-amz-storage-class"),
    ENCRYPTION("s3:x-amz-server-side-encryption"),
    ENCRYPTION_KEY("s3:x-amz-server-side-encryption-aws-kms-key-id"),
    CUSTOMER_ALGORITHM("s3:x-amz-server-side-encryption-customer-algorithm"),
    /** Those that describe AWS's own networks, services and organisations. No request here has one. */
    FOREIGN("aws:SourceVpc aws:SourceVpce aws:VpcSourceIp aws:SourceArn aws:SourceAccount aws:SourceOrgID "
            + "aws:PrincipalOrgID aws:PrincipalOrgPaths aws:PrincipalServiceName aws:PrincipalIsAWSService "
            + "aws:ViaAWSService aws:CalledVia aws:MultiFactorAuthPresent aws:MultiFactorAuthAge "
            + "s3:DataAccessPointAccount s3:DataAccessPointArn s3:AccessPointNetworkOrigin s3:TlsVersion");

    private static final Map<String, ConditionKey> BY_NAME = Stream.of(values())
            .flatMap(key ->
                    Stream.of(key.names.toLowerCase(Locale.ROOT).split(" ")).map(name -> Map.entry(name, key)))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private final String names;

    ConditionKey(String names) {
        this.names = names;
    }

    /** A key as a policy names it. The tag keeps its case. */
    record Reference(ConditionKey key, String tag) {
        List<String> in(Facts facts) {
            return facts.values(key, tag);
        }
    }

    static Reference parse(String name) {
        int tagStart = name.indexOf('/') + 1;
        ConditionKey key = BY_NAME.get((tagStart == 0 ? name : name.substring(0, tagStart)).toLowerCase(Locale.ROOT));
        if (key == null) {
            throw Policy.malformed("\"" + name + "\" is not a condition key that is known here.");
        }
        return new Reference(key, tagStart == 0 ? "" : name.substring(tagStart));
    }

    /** For a key that stands for a header, that header's name. */
    public String header() {
        String name = names.substring(names.indexOf(':') + 1);
        return name.startsWith("object-lock-") ? "x-amz-" + name : name;
    }
}
