package io.octavo.s3tests.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import io.octavo.s3tests.wire.SigV2;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import software.amazon.awssdk.services.s3.S3Client;

/** A sound request for an operation that docs/s3-operations.md lists as served, which a test holds to the router. */
record SampleRequest(String name, String method, String target, boolean copies, String action) {
    private static final Pattern SERVED =
            Pattern.compile("\\| (\\w+) \\| `(\\w+) ([^`]+)`( copying)? \\| (?:yes|fixed) \\| `(s3:\\w+)` \\|.*");
    private static final String TAGGING = "<Tagging><TagSet><Tag><Key>k</Key><Value>v</Value></Tag></TagSet></Tagging>";
    private static final String ACL = "<AccessControlPolicy><AccessControlList><Grant><Grantee><ID>root</ID></Grantee>"
            + "<Permission>READ</Permission></Grant></AccessControlList></AccessControlPolicy>";
    private static final byte[] PART = {1};
    private static final Map<String, String> BODIES = Map.ofEntries(
            Map.entry(
                    "CreateBucket",
                    "<CreateBucketConfiguration><LocationConstraint>there</LocationConstraint></CreateBucketConfiguration>"),
            Map.entry("PutBucketAcl", ACL),
            Map.entry(
                    "PutBucketCors",
                    "<CORSConfiguration><CORSRule><AllowedOrigin>*</AllowedOrigin><AllowedMethod>GET</AllowedMethod><MaxAgeSeconds>1</MaxAgeSeconds></CORSRule></CORSConfiguration>"),
            Map.entry(
                    "PutBucketEncryption",
                    "<ServerSideEncryptionConfiguration><Rule><ApplyServerSideEncryptionByDefault><SSEAlgorithm>AES256</SSEAlgorithm></ApplyServerSideEncryptionByDefault></Rule></ServerSideEncryptionConfiguration>"),
            Map.entry(
                    "PutBucketLifecycleConfiguration",
                    "<LifecycleConfiguration><Rule><Status>Enabled</Status><Prefix>none/</Prefix><Expiration><Days>9</Days></Expiration></Rule></LifecycleConfiguration>"),
            Map.entry(
                    "PutBucketOwnershipControls",
                    "<OwnershipControls><Rule><ObjectOwnership>ObjectWriter</ObjectOwnership></Rule></OwnershipControls>"),
            Map.entry(
                    "PutBucketPolicy",
                    Admin.policy("'Effect':'Deny','Principal':{'AWS':'nobody'},'Action':'s3:*','Resource':'*'")),
            Map.entry("PutBucketTagging", TAGGING),
            Map.entry(
                    "PutBucketVersioning",
                    "<VersioningConfiguration><Status>Enabled</Status></VersioningConfiguration>"),
            Map.entry(
                    "PutPublicAccessBlock",
                    "<PublicAccessBlockConfiguration><BlockPublicAcls>true</BlockPublicAcls></PublicAccessBlockConfiguration>"),
            Map.entry(
                    "PutObjectLockConfiguration",
                    "<ObjectLockConfiguration><ObjectLockEnabled>Enabled</ObjectLockEnabled><Rule><DefaultRetention><Mode>GOVERNANCE</Mode><Days>1</Days></DefaultRetention></Rule></ObjectLockConfiguration>"),
            Map.entry("PutObjectAcl", ACL),
            Map.entry("PutObjectTagging", TAGGING),
            Map.entry(
                    "PutObjectRetention",
                    "<Retention><Mode>GOVERNANCE</Mode><RetainUntilDate>2200-01-01T00:00:00Z</RetainUntilDate></Retention>"),
            Map.entry("PutObjectLegalHold", "<LegalHold><Status>ON</Status></LegalHold>"),
            Map.entry("DeleteObjects", "<Delete><Object><Key>key</Key></Object></Delete>"),
            Map.entry(
                    "CompleteMultipartUpload",
                    "<CompleteMultipartUpload><Part><PartNumber>1</PartNumber><ETag>" + Content.md5Hex(PART)
                            + "</ETag></Part></CompleteMultipartUpload>"));

    static Stream<SampleRequest> all() throws IOException {
        return Files.readAllLines(Path.of("../docs/s3-operations.md")).stream()
                .map(SERVED::matcher)
                .filter(Matcher::matches)
                .map(row -> new SampleRequest(
                        row.group(1), row.group(2), row.group(3), row.group(4) != null, row.group(5)));
    }

    /** Makes a bucket in which every sample has something to work on, and returns its upload. */
    static TestUpload stage(S3Client s3) {
        TestBucket bucket = new TestBucket(s3, "test-" + UUID.randomUUID());
        s3.createBucket(b -> b.bucket(bucket.name()).objectLockEnabledForBucket(true));
        bucket.put("key", PART);
        TestUpload upload = bucket.startUpload("key");
        upload.put(1, PART);
        return upload;
    }

    /** Empty if the operation takes no document. */
    String document() {
        return BODIES.getOrDefault(name, "");
    }

    RawResponse send(Endpoint caller, boolean signed, TestUpload stage, byte[] body) throws IOException {
        String bucket = stage.bucket().name() + (name.equals("CreateBucket") ? "-new" : "");
        if (name.equals("PostObject")) {
            return postForm(caller, signed, bucket);
        }
        RawRequest request = new RawRequest(
                        caller, method, target.replace("/bucket", "/" + bucket).replace("=ID", "=" + stage.id()))
                .header("content-md5", Content.base64(Content.digest("MD5", body)))
                .header("x-amz-object-attributes", "ETag")
                .body(body);
        if (copies) {
            request.header("x-amz-copy-source", bucket + "/key").header("x-amz-metadata-directive", "REPLACE");
        }
        return (signed ? request.signed() : request).send();
    }

    private static RawResponse postForm(Endpoint caller, boolean signed, String bucket) throws IOException {
        Map<String, String> fields = new LinkedHashMap<>(Map.of("key", "key"));
        if (signed) {
            String policy = Content.base64(
                    "{\"expiration\":\"2200-01-01T00:00:00Z\",\"conditions\":[{\"key\":\"key\"},{\"bucket\":\"%s\"}]}"
                            .formatted(bucket)
                            .getBytes(UTF_8));
            fields.putAll(Map.of(
                    "policy",
                    policy,
                    "AWSAccessKeyId",
                    caller.key().accessKeyId(),
                    "signature",
                    new SigV2(caller.key()).signText(policy)));
        }
        fields.put("file", "bytes");
        StringBuilder form = new StringBuilder();
        fields.forEach((field, value) -> form.append(
                "--b\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n%s\r\n".formatted(field, value)));
        return new RawRequest(caller, "POST", "/" + bucket)
                .header("content-type", "multipart/form-data; boundary=b")
                .body((form + "--b--").getBytes(UTF_8))
                .send();
    }

    @Override
    public String toString() {
        return name;
    }
}
