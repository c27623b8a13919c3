package io.octavo.gateway.bucket;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Users;
import io.octavo.cluster.model.Bucket;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Owners;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;

/** Finding, listing and deleting buckets. */
public final class BucketOperations {
    static final String DEFAULT_REGION = "us-east-1";
    private static final int PAGE_MAX = 10_000;

    private final Buckets buckets;
    private final Users users;

    public BucketOperations(Catalog catalog) {
        buckets = catalog.buckets();
        users = catalog.users();
    }

    public void head(Call call) {
        call.response().header("x-amz-bucket-region", region(call.bucket())).send();
    }

    public void locate(Call call) {
        call.response()
                .send(XmlWriter.document("LocationConstraint")
                        .text(call.bucket().location()));
    }

    public void delete(Call call) {
        buckets.delete(call.bucket());
        call.response().status(204).send();
    }

    public void list(Call call) {
        int limit = call.number("max-buckets", 1, PAGE_MAX).orElse(Integer.MAX_VALUE);
        String region = call.parameter("bucket-region");
        List<Bucket> found = buckets.list().stream()
                .filter(call.access()::sees)
                .filter(bucket -> bucket.name().startsWith(call.parameter("prefix")))
                .filter(bucket -> bucket.name().compareTo(call.parameter("continuation-token")) > 0)
                .filter(bucket -> region.isEmpty() || region.equals(region(bucket)))
                .toList();

        XmlWriter xml = new Owners(users).write(XmlWriter.document("ListAllMyBucketsResult"), "Owner", call.user());
        xml.start("Buckets");
        for (Bucket bucket : found.subList(0, Math.min(limit, found.size()))) {
            xml.start("Bucket")
                    .element("Name", bucket.name())
                    .element("CreationDate", bucket.created())
                    .element("BucketRegion", region(bucket))
                    .end();
        }
        xml.end().element("Prefix", call.head().parameter("prefix"));
        if (found.size() > limit) {
            xml.element("ContinuationToken", found.get(limit - 1).name());
        }
        call.response().send(xml);
    }

    private static String region(Bucket bucket) {
        return bucket.location().isEmpty() ? DEFAULT_REGION : bucket.location();
    }
}
