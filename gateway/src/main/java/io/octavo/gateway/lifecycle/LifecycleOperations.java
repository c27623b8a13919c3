package io.octavo.gateway.lifecycle;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.lifecycle.Filter;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.cluster.lifecycle.LifecycleRule;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Upload;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.tagging.TagSets;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps buckets' lifecycles, and tells clients when an object or an upload will go. */
public final class LifecycleOperations {
    private static final int CACHED_BYTES_MAX = 4 * 1024 * 1024;
    /** Every request to the bucket reads its settings, so they must stay small. */
    private static final int STORED_BYTES_MAX = 512 * 1024;
    /** Terraform waits until a configuration comes back with the value that it sent, which by default is this one. */
    private static final String MINIMUM_SIZE_HEADER = "x-amz-transition-default-minimum-object-size";

    private static final String MINIMUM_SIZE = "all_storage_classes_128K";

    private final Buckets buckets;
    /** Keyed by the document, so that nothing in it can be stale. */
    private final LoadingCache<Bytes, Lifecycle> decoded = Caffeine.newBuilder()
            .maximumWeight(CACHED_BYTES_MAX)
            .weigher((Bytes document, Lifecycle _) -> document.length())
            .executor(Runnable::run)
            .build(Lifecycle::decode);

    public LifecycleOperations(Buckets buckets) {
        this.buckets = buckets;
    }

    public void put(Call call) {
        Bytes document =
                LifecycleReader.read(call.document(Call.DOCUMENT_BYTES_MAX)).encode();
        if (document.length() > STORED_BYTES_MAX) {
            throw S3Error.MAX_MESSAGE_LENGTH_EXCEEDED.exception(
                    "The ids, prefixes and tags of a lifecycle may have at most 512 KiB.");
        }
        buckets.configure(call.bucket(), BucketSetting.LIFECYCLE, document);
        call.response().header(MINIMUM_SIZE_HEADER, MINIMUM_SIZE).send();
    }

    public void get(Call call) {
        Lifecycle lifecycle =
                decoded.get(call.stored(BucketSetting.LIFECYCLE, S3Error.NO_SUCH_LIFECYCLE_CONFIGURATION));
        XmlWriter xml = XmlWriter.document(LifecycleReader.ROOT);
        lifecycle.rules().forEach(rule -> write(xml.start("Rule"), rule).end());
        call.response().header(MINIMUM_SIZE_HEADER, MINIMUM_SIZE).send(xml);
    }

    /** Says when the call's current object expires. It counts real days, so a trial shows what production will. */
    public void announce(Call call, ObjectInfo object) {
        of(call).flatMap(lifecycle -> lifecycle.expiry(call.target().key(), object, Days.REAL))
                .filter(due -> HttpDates.canSpell(due.time()))
                .ifPresent(due -> call.response()
                        .header(
                                "x-amz-expiration",
                                "expiry-date=\"%s\", rule-id=\"%s\""
                                        .formatted(
                                                HttpDates.format(due.time()), PercentEncoding.encode(due.ruleId()))));
    }

    public void announce(Call call, Upload upload) {
        of(call).flatMap(lifecycle -> lifecycle.abortion(upload, Days.REAL))
                .filter(due -> HttpDates.canSpell(due.time()))
                .ifPresent(due -> call.response()
                        .header("x-amz-abort-date", HttpDates.format(due.time()))
                        .header("x-amz-abort-rule-id", PercentEncoding.encode(due.ruleId())));
    }

    private Optional<Lifecycle> of(Call call) {
        return Optional.ofNullable(call.bucket().settings().get(BucketSetting.LIFECYCLE))
                .map(decoded::get);
    }

    private static XmlWriter write(XmlWriter xml, LifecycleRule rule) {
        write(xml.element("ID", rule.id()), rule.filter()).element("Status", rule.enabled() ? "Enabled" : "Disabled");
        if (rule.hasExpiration()) {
            xml.start("Expiration")
                    .element("Date", rule.date() == null ? null : HttpDates.formatIso(rule.date()))
                    .element("Days", count(rule.days()))
                    .element("ExpiredObjectDeleteMarker", Objects.toString(rule.orphanedMarkers(), null))
                    .end();
        }
        if (rule.noncurrentDays() > 0) {
            xml.start("NoncurrentVersionExpiration")
                    .element("NoncurrentDays", rule.noncurrentDays())
                    .element("NewerNoncurrentVersions", count(rule.noncurrentKept()))
                    .end();
        }
        if (rule.uploadDays() > 0) {
            xml.start("AbortIncompleteMultipartUpload")
                    .element("DaysAfterInitiation", rule.uploadDays())
                    .end();
        }
        return xml;
    }

    private static XmlWriter write(XmlWriter xml, Filter filter) {
        if (filter.bare()) {
            return xml.element("Prefix", filter.prefix());
        }
        long tests = filter.tags().size()
                + Stream.of(filter.prefix(), filter.largerThan(), filter.smallerThan())
                        .filter(Objects::nonNull)
                        .count();
        xml.start("Filter");
        if (tests > 1) {
            xml.start("And");
        }
        TagSets.write(xml.element("Prefix", filter.prefix()), filter.tags())
                .element("ObjectSizeGreaterThan", Objects.toString(filter.largerThan(), null))
                .element("ObjectSizeLessThan", Objects.toString(filter.smallerThan(), null));
        return tests > 1 ? xml.end().end() : xml.end();
    }

    private static @Nullable String count(int count) {
        return count == 0 ? null : Integer.toString(count);
    }
}
