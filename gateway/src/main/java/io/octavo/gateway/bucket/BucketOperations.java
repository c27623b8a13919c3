package io.octavo.gateway.bucket;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.RefusedException;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Elements;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Creating, finding, listing and deleting buckets. */
public final class BucketOperations {
    private static final String DEFAULT_REGION = "us-east-1";
    private static final Pattern REGION = Pattern.compile("[A-Za-z0-9_-]{0,63}");
    private static final int PAGE_MAX = 10_000;

    private final Buckets buckets;

    public BucketOperations(Buckets buckets) {
        this.buckets = buckets;
    }

    public void create(Call call) {
        String name = call.target().bucket();
        BucketNames.check(name);
        String location = location(call.document());
        try {
            buckets.create(name, call.user(), location);
        } catch (RefusedException e) {
            Bucket existing = buckets.find(name)
                    .filter(bucket -> bucket.owner().equals(call.user()))
                    .orElseThrow(() -> e);
            // In its default region, and only there, AWS lets an owner create the same bucket again.
            if (!location.isEmpty() || !existing.location().isEmpty()) {
                throw S3Error.BUCKET_ALREADY_OWNED_BY_YOU.exception().withDetail("BucketName", name);
            }
        }
        call.response().header("Location", "/" + name).send();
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
                .filter(bucket -> bucket.name().startsWith(call.parameter("prefix")))
                .filter(bucket -> bucket.name().compareTo(call.parameter("continuation-token")) > 0)
                .filter(bucket -> region.isEmpty() || region.equals(region(bucket)))
                .toList();

        XmlWriter xml = Elements.user(XmlWriter.document("ListAllMyBucketsResult"), "Owner", call.user());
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

    private static String location(Bytes document) {
        if (document.isEmpty()) {
            return "";
        }
        String location = XmlReader.parse(document, "CreateBucketConfiguration")
                .allowing(Set.of("LocationConstraint"))
                .optional("LocationConstraint")
                .map(XmlElement::value)
                .orElse("");
        if (!REGION.matcher(location).matches()) {
            throw S3Error.INVALID_LOCATION_CONSTRAINT.exception(
                    "A location is up to 63 letters, digits, hyphens and underscores.");
        }
        return location.equals(DEFAULT_REGION) ? "" : location;
    }
}
