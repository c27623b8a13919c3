package io.octavo.gateway.sharing;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.gateway.access.Acl;
import io.octavo.gateway.access.Ownership;
import io.octavo.gateway.access.PublicAccessBlock;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.policy.Policy;
import io.octavo.gateway.policy.PolicyText;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import java.util.Set;
import java.util.function.Predicate;

/** A bucket's policy, its public access block and its ownership controls. */
public final class PolicyOperations {
    private static final String BLOCK = "PublicAccessBlockConfiguration";
    private static final String BLOCK_ACLS = "BlockPublicAcls";
    private static final String IGNORE_ACLS = "IgnorePublicAcls";
    private static final String BLOCK_POLICY = "BlockPublicPolicy";
    private static final String RESTRICT = "RestrictPublicBuckets";

    private final Buckets buckets;

    public PolicyOperations(Buckets buckets) {
        this.buckets = buckets;
    }

    public void putPolicy(Call call) {
        Bytes text = PolicyText.clean(call.document(PolicyText.SENT_BYTES_MAX));
        Policy policy = Policy.parse(text, Policy.Kind.BUCKET);
        policy.requireWithin(call.bucket().name());
        if (policy.isPublic() && PublicAccessBlock.of(call.bucket()).blockPublicPolicy()) {
            throw S3Error.ACCESS_DENIED.exception(
                    "Access Denied: the bucket's public access block forbids a public policy.");
        }
        buckets.configure(call.bucket(), BucketSetting.POLICY, text);
        call.response().status(204).send();
    }

    public void getPolicy(Call call) {
        Bytes text = call.stored(BucketSetting.POLICY, S3Error.NO_SUCH_BUCKET_POLICY);
        call.response().header("Content-Type", "application/json").stream(text.length(), sink -> sink.accept(text));
    }

    public void getPolicyStatus(Call call) {
        Policy policy = call.access().authorizer().policyOf(call.bucket());
        boolean isPublic =
                (policy != null && policy.isPublic()) || Acl.of(call.bucket()).isPublic();
        call.response().send(XmlWriter.document("PolicyStatus").element("IsPublic", isPublic));
    }

    public void putBlock(Call call) {
        XmlElement xml = call.setting(BLOCK).allowing(Set.of(BLOCK_ACLS, IGNORE_ACLS, BLOCK_POLICY, RESTRICT));
        Predicate<String> on = name -> xml.optional(name).map(XmlElement::flag).orElse(false);
        PublicAccessBlock block = new PublicAccessBlock(
                on.test(BLOCK_ACLS), on.test(IGNORE_ACLS), on.test(BLOCK_POLICY), on.test(RESTRICT));
        buckets.configure(call.bucket(), BucketSetting.PUBLIC_ACCESS_BLOCK, block.encode());
        call.response().send();
    }

    public void getBlock(Call call) {
        call.stored(BucketSetting.PUBLIC_ACCESS_BLOCK, S3Error.NO_SUCH_PUBLIC_ACCESS_BLOCK_CONFIGURATION);
        PublicAccessBlock block = PublicAccessBlock.of(call.bucket());
        call.response()
                .send(XmlWriter.document(BLOCK)
                        .element(BLOCK_ACLS, block.blockPublicAcls())
                        .element(IGNORE_ACLS, block.ignorePublicAcls())
                        .element(BLOCK_POLICY, block.blockPublicPolicy())
                        .element(RESTRICT, block.restrictPublicBuckets()));
    }

    public void putOwnership(Call call) {
        XmlElement rule =
                call.setting("OwnershipControls").allowing(Set.of("Rule")).required("Rule");
        Ownership ownership = ownership(
                rule.allowing(Set.of("ObjectOwnership"))
                        .required("ObjectOwnership")
                        .value(),
                Acl.of(call.bucket()));
        buckets.configure(call.bucket(), BucketSetting.OWNERSHIP, ownership.encode());
        call.response().send();
    }

    public void getOwnership(Call call) {
        call.stored(BucketSetting.OWNERSHIP, S3Error.OWNERSHIP_CONTROLS_NOT_FOUND);
        call.response()
                .send(XmlWriter.document("OwnershipControls")
                        .start("Rule")
                        .element("ObjectOwnership", Ownership.of(call.bucket()).title()));
    }

    /** The ownership of this title, if it goes with the bucket's ACL. */
    public static Ownership ownership(String title, Acl acl) {
        Ownership ownership = Ownership.titled(title)
                .orElseThrow(() -> S3Exception.invalidArgument(
                        "ObjectOwnership",
                        title,
                        "The ownership must be ObjectWriter, BucketOwnerPreferred or BucketOwnerEnforced."));
        if (ownership.disablesAcls() && acl.isShared()) {
            throw S3Error.INVALID_BUCKET_ACL_WITH_OBJECT_OWNERSHIP.exception();
        }
        return ownership;
    }
}
