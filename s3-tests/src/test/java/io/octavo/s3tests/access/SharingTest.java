package io.octavo.s3tests.access;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.BucketCannedACL;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.DeleteObjectsResponse;
import software.amazon.awssdk.services.s3.model.ObjectCannedACL;
import software.amazon.awssdk.services.s3.model.ObjectOwnership;
import software.amazon.awssdk.services.s3.model.PublicAccessBlockConfiguration;
import software.amazon.awssdk.services.s3.model.ServerSideEncryption;

/** One user owns a bucket, and shares it with another user or with everyone. */
@SuppressWarnings("unchecked") // The SDK's builders take their list items as generic varargs.
class SharingTest extends SharedServerTest {
    private static final byte[] BYTES = {1, 2, 3};

    private Admin admin;
    private S3Client owner;
    private TestBucket owned;
    private TestBucket visited;
    private String ownerId;
    private String guestId;

    @BeforeEach
    void addUsers() throws IOException {
        admin = new Admin(endpoint, server.admin());
        Endpoint first = admin.newUser();
        Endpoint second = admin.newUser();
        ownerId = first.key().accessKeyId();
        guestId = second.key().accessKeyId();
        owner = first.syncClient().build();
        owned = TestBucket.create(owner, bucket.name() + "-owned");
        visited = new TestBucket(second.syncClient().build(), owned.name());
        owned.put("key", BYTES);
    }

    @AfterEach
    void closeClients() {
        owner.close();
        visited.s3().close();
    }

    @Test
    void aPublicPolicyOpensItsPrefixUntilItIsRestrictedOrDeleted() throws IOException {
        owned.put("open/key", BYTES);
        setPolicy("'Effect':'Allow','Principal':'*','Action':'s3:GetObject','Resource':'" + arn("open/*") + "'");

        anonymous("GET", "open/key").expect(200);
        anonymous("GET", "key").expectError(403, "AccessDenied");
        anonymous("GET", "open/absent").expectError(403, "AccessDenied");
        anonymous("GET", "open/key?versionId=null").expectError(403, "AccessDenied");
        anonymous("GET", "open/key?response-content-type=text%2Fhtml").expectError(400, "InvalidRequest");
        assertThat(owner.getBucketPolicyStatus(b -> b.bucket(owned.name()))
                        .policyStatus()
                        .isPublic())
                .isTrue();

        block(b -> b.restrictPublicBuckets(true).blockPublicPolicy(true));
        anonymous("GET", "open/key").expect(403);
        assertDenied(() -> setPolicy("'Effect':'Allow','Principal':'*','Action':'s3:*','Resource':'*'"));
        block(_ -> {});
        anonymous("GET", "open/key").expect(200);
        owner.deleteBucketPolicy(b -> b.bucket(owned.name()));
        anonymous("GET", "open/key").expect(403);
    }

    @Test
    void aDenyBindsTheOwnerAndRootWhoCanStillRemoveIt() {
        setPolicy(
                "'Effect':'Deny','Principal':'*','Action':'s3:*','Resource':'*','Condition':{'Bool':{'aws:SecureTransport':false}}");

        assertDenied(() -> owned.get("key"));
        assertDenied(() -> new TestBucket(s3, owned.name()).get("key"));
        owner.deleteBucketPolicy(b -> b.bucket(owned.name()));
        new TestBucket(s3, owned.name()).assertHolds("key", BYTES);
    }

    @Test
    void conditionsSeeTheObjectsTagsTheListedPrefixAndTheAddress() {
        owned.put("shown", BYTES, b -> b.tagging("class=public"));
        String guest = "'Effect':'Allow','Principal':{'AWS':'arn:aws:iam:::user/" + guestId + "'},'Resource':'*',";
        setPolicy(
                guest
                        + "'Action':'s3:GetObject','Condition':{'StringEquals':{'s3:ExistingObjectTag/class':'public'},'IpAddress':{'aws:SourceIp':'127.0.0.0/8'}}",
                guest + "'Action':'s3:ListBucket','Condition':{'StringLike':{'s3:prefix':'home/${aws:username}/*'}}");

        assertThat(visited.get("shown", _ -> {}).response().tagCount()).isNull();
        assertDenied(() -> visited.get("key"));
        visited.s3().listObjectsV2(b -> b.bucket(owned.name()).prefix("home/" + guestId + "/"));
        assertDenied(visited::keys);
        visited.assertLacks("home/" + guestId + "/absent");
    }

    @Test
    void aPolicyThatDemandsEncryptionHoldsForPutsCopiesAndEveryStepOfAnUpload() {
        setPolicy("'Effect':'Deny','Principal':'*','Action':'s3:PutObject','Resource':'*',"
                + "'Condition':{'StringNotEquals':{'s3:x-amz-server-side-encryption':'AES256'}}");

        assertDenied(() -> owned.put("plain", BYTES));
        assertDenied(() -> owned.copy("key", "plain", _ -> {}));
        assertDenied(() -> owned.startUpload("plain"));
        TestUpload upload = owned.startUpload("sealed", b -> b.serverSideEncryption(ServerSideEncryption.AES256));
        CompletedPart part = upload.put(1, BYTES);
        String etag = upload.complete(part).eTag();
        assertThat(upload.complete(part).eTag()).as("a retry").isEqualTo(etag);
        assertThat(owned.keys()).containsExactly("key", "sealed");
    }

    @Test
    void aPolicyCanDemandThatNothingIsOverwritten() {
        setPolicy("'Effect':'Deny','Principal':'*','Action':'s3:PutObject','Resource':'*',"
                + "'Condition':{'Null':{'s3:if-none-match':true},'Bool':{'s3:ObjectCreationOperation':true}}");
        TestUpload upload = owned.startUpload("new");
        CompletedPart part = upload.put(1, BYTES);

        assertDenied(() -> owned.put("key", BYTES));
        assertDenied(() -> upload.complete(part));
        upload.complete(List.of(part), b -> b.ifNoneMatch("*"));
    }

    @Test
    void aBatchDeleteAndACopyAreJudgedKeyByKey() throws IOException {
        owned.put("theirs/a", BYTES);
        try (S3Client client = admin.newUser(
                        "'Effect':'Allow','Action':['s3:GetObject','s3:PutObject','s3:DeleteObject'],'Resource':'"
                                + arn("theirs/*") + "'")
                .syncClient()
                .build()) {
            TestBucket limited = new TestBucket(client, owned.name());
            assertDenied(() -> limited.copy("key", "theirs/stolen", _ -> {}));
            assertDenied(() -> limited.startUpload("theirs/stolen").copy(1, "key", _ -> {}));
            assertDenied(() -> limited.copy("theirs/a", "planted", _ -> {}));
            assertDenied(() -> limited.put("theirs/b", BYTES, b -> b.acl(ObjectCannedACL.PUBLIC_READ)));
            assertDenied(() -> limited.put("theirs/b", BYTES, b -> b.tagging("a=b")));
            limited.copy("theirs/a", "theirs/b", _ -> {});

            DeleteObjectsResponse batch = client.deleteObjects(b -> b.bucket(owned.name())
                    .delete(d -> d.objects(
                            o -> o.key("theirs/a"),
                            o -> o.key("key"),
                            o -> o.key("theirs/b").versionId("null"))));

            assertThat(batch.errors())
                    .map(error -> error.key() + " " + error.code())
                    .containsExactly("key AccessDenied", "theirs/b AccessDenied");
        }
        assertThat(owned.keys()).containsExactly("key", "theirs/b");
        owned.assertHolds("theirs/b", BYTES);
    }

    @Test
    void anAclGrantsExactlyItsRightsUnlessPublicOnesAreIgnored() throws IOException {
        owned.put("open", BYTES, b -> b.acl(ObjectCannedACL.PUBLIC_READ));
        owner.putObjectAcl(b -> b.bucket(owned.name()).key("key").grantRead("id=" + guestId));

        anonymous("GET", "open").expect(200);
        anonymous("GET", "key").expect(403);
        visited.assertHolds("key", BYTES);
        assertDenied(() -> visited.s3().getObjectAcl(b -> b.bucket(owned.name()).key("key")));
        assertDenied(() -> visited.delete("key"));
        assertRefused(
                400,
                "InvalidArgument",
                () -> owner.putBucketAcl(b -> b.bucket(owned.name()).grantRead("id=nobody")));

        block(b -> b.ignorePublicAcls(true).blockPublicAcls(true));
        anonymous("GET", "open").expect(403);
        visited.assertHolds("key", BYTES);
        assertDenied(() -> owner.putBucketAcl(b -> b.bucket(owned.name()).acl(BucketCannedACL.PUBLIC_READ)));
        owned.put("key", BYTES);
        assertDenied(() -> visited.get("key"));
    }

    @Test
    void theOwnershipSettingDecidesWhoseAGuestsObjectIs() {
        owner.putBucketAcl(b -> b.bucket(owned.name()).grantWrite("id=" + guestId));
        visited.put("guest's", BYTES);
        assertDenied(() -> owned.get("guest's"));

        setOwnership(ObjectOwnership.BUCKET_OWNER_PREFERRED);
        visited.put("given", BYTES, b -> b.acl(ObjectCannedACL.BUCKET_OWNER_FULL_CONTROL));
        assertThat(owner.getObjectAcl(b -> b.bucket(owned.name()).key("given"))
                        .owner()
                        .id())
                .isEqualTo(ownerId);

        assertRefused(
                400, "InvalidBucketAclWithObjectOwnership", () -> setOwnership(ObjectOwnership.BUCKET_OWNER_ENFORCED));
        owner.putBucketAcl(b -> b.bucket(owned.name()).acl(BucketCannedACL.PRIVATE));
        setOwnership(ObjectOwnership.BUCKET_OWNER_ENFORCED);
        owned.assertHolds("guest's", BYTES);
        assertDenied(() -> visited.get("guest's"));
        assertRefused(
                400,
                "AccessControlListNotSupported",
                () -> owned.put("key", BYTES, b -> b.acl(ObjectCannedACL.PUBLIC_READ)));
    }

    @Test
    void aDenyOfAclsBindsAWriterWhoWouldOwnTheObject() {
        setPolicy("'Effect':'Deny','Principal':'*','Action':'s3:PutObjectAcl','Resource':'*'");

        assertDenied(() -> owned.put("open", BYTES, b -> b.acl(ObjectCannedACL.PUBLIC_READ)));
        assertDenied(() -> owned.put("open", BYTES, b -> b.grantRead("id=" + guestId)));
        assertDenied(() -> owned.copy("key", "open", b -> b.acl(ObjectCannedACL.PUBLIC_READ)));
        assertDenied(() -> owned.startUpload("open", b -> b.acl(ObjectCannedACL.PUBLIC_READ)));
        owned.put("closed", BYTES, b -> b.acl(ObjectCannedACL.PRIVATE));
        assertThat(owned.keys()).containsExactly("closed", "key");
    }

    @Test
    void aBucketWithoutAclsTakesPrivateFromWritersWhoseObjectsAreItsOwnersAnyway() {
        setOwnership(ObjectOwnership.BUCKET_OWNER_ENFORCED);
        setPolicy("'Effect':'Allow','Principal':{'AWS':'" + guestId + "'},'Action':'s3:PutObject','Resource':'*'");

        owned.put("owner's", BYTES, b -> b.acl(ObjectCannedACL.PRIVATE));
        new TestBucket(s3, owned.name()).copy("key", "root's", b -> b.acl(ObjectCannedACL.PRIVATE));
        assertRefused(
                400,
                "AccessControlListNotSupported",
                () -> visited.put("guest's", BYTES, b -> b.acl(ObjectCannedACL.PRIVATE)));
        assertThat(owned.keys()).containsExactly("key", "owner's", "root's");
    }

    private void setPolicy(String... statements) {
        owner.putBucketPolicy(b -> b.bucket(owned.name()).policy(Admin.policy(statements)));
    }

    private void setOwnership(ObjectOwnership ownership) {
        owner.putBucketOwnershipControls(
                b -> b.bucket(owned.name()).ownershipControls(c -> c.rules(rule -> rule.objectOwnership(ownership))));
    }

    private void block(Consumer<PublicAccessBlockConfiguration.Builder> flags) {
        owner.putPublicAccessBlock(b -> b.bucket(owned.name()).publicAccessBlockConfiguration(flags));
    }

    private RawResponse anonymous(String method, String key) throws IOException {
        return new RawRequest(endpoint, method, owned.path(key)).send();
    }

    private String arn(String key) {
        return "arn:aws:s3:::" + owned.name() + "/" + key;
    }

    private static void assertDenied(ThrowingCallable call) {
        assertRefused(403, "AccessDenied", call);
    }
}
