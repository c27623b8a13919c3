package io.octavo.gateway.lifecycle;

import io.octavo.cluster.lifecycle.Filter;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.cluster.lifecycle.LifecycleRule;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.tagging.TagSets;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads a lifecycle configuration, and holds it to AWS's rules. */
public final class LifecycleReader {
    static final String ROOT = "LifecycleConfiguration";
    private static final int RULES_MAX = 1000;
    private static final int ID_LENGTH_MAX = 255;
    private static final int KEPT_MAX = 100;
    private static final Set<String> TRANSITIONS = Set.of("Transition", "NoncurrentVersionTransition");
    private static final Set<String> TESTS = Set.of("Prefix", "Tag", "ObjectSizeGreaterThan", "ObjectSizeLessThan");

    private LifecycleReader() {}

    public static Lifecycle read(Bytes document) {
        // The root's name is not looked at: the SDKs' own name for it is BucketLifecycleConfiguration.
        List<XmlElement> elements =
                XmlReader.parse(document).allowing(Set.of("Rule")).children();
        if (elements.isEmpty() || elements.size() > RULES_MAX) {
            throw XmlElement.malformed("there must be 1 to " + RULES_MAX + " <Rule> elements.");
        }
        List<LifecycleRule> rules = elements.stream().map(LifecycleReader::rule).toList();
        Set<String> ids = new HashSet<>();
        for (LifecycleRule rule : rules) {
            if (rule.id().length() > ID_LENGTH_MAX || !ids.add(rule.id())) {
                throw S3Exception.invalidArgument(
                        "ID", rule.id(), "Each rule needs an ID of its own, of at most 255 characters.");
            }
        }
        return new Lifecycle(rules);
    }

    private static LifecycleRule rule(XmlElement xml) {
        refuseTransitions(xml);
        xml.allowing(Set.of(
                "ID",
                "Status",
                "Prefix",
                "Filter",
                "Expiration",
                "NoncurrentVersionExpiration",
                "AbortIncompleteMultipartUpload"));
        XmlElement current = action(xml, "Expiration", Set.of("Date", "Days", "ExpiredObjectDeleteMarker"));
        XmlElement noncurrent =
                action(xml, "NoncurrentVersionExpiration", Set.of("NoncurrentDays", "NewerNoncurrentVersions"));
        XmlElement uploads = action(xml, "AbortIncompleteMultipartUpload", Set.of("DaysAfterInitiation"));
        LifecycleRule rule = new LifecycleRule(
                xml.optional("ID")
                        .map(XmlElement::value)
                        .filter(id -> !id.isEmpty())
                        .orElseGet(() -> UUID.randomUUID().toString()),
                xml.required("Status").oneOf("Enabled", "Disabled").equals("Enabled"),
                filter(xml),
                current.optional("Date").map(LifecycleReader::midnight).orElse(null),
                positive(current, "Days", Integer.MAX_VALUE),
                current.optional("ExpiredObjectDeleteMarker")
                        .map(XmlElement::flag)
                        .orElse(null),
                positive(noncurrent, "NoncurrentDays", Integer.MAX_VALUE),
                positive(noncurrent, "NewerNoncurrentVersions", KEPT_MAX),
                positive(uploads, "DaysAfterInitiation", Integer.MAX_VALUE));
        check(rule);
        return rule;
    }

    private static void check(LifecycleRule rule) {
        boolean markers = Boolean.TRUE.equals(rule.orphanedMarkers());
        if ((rule.date() != null ? 1 : 0) + (rule.days() > 0 ? 1 : 0) + (markers ? 1 : 0) > 1) {
            throw XmlElement.malformed(
                    "<Expiration> takes only one of <Date>, <Days> and <ExpiredObjectDeleteMarker>.");
        }
        if (rule.noncurrentKept() > 0 && rule.noncurrentDays() == 0) {
            throw XmlElement.malformed("<NoncurrentVersionExpiration> has no <NoncurrentDays>.");
        }
        if (!rule.hasExpiration() && rule.noncurrentDays() == 0 && rule.uploadDays() == 0) {
            throw S3Error.INVALID_REQUEST.exception("A lifecycle rule needs at least one action.");
        }
        Filter filter = rule.filter();
        boolean bySize = filter.largerThan() != null || filter.smallerThan() != null;
        if ((markers || rule.uploadDays() > 0) && (bySize || !filter.tags().isEmpty())) {
            throw S3Error.INVALID_REQUEST.exception(
                    "Delete markers and uploads cannot be selected by tags or by size.");
        }
        if (filter.largerThan() != null
                && filter.smallerThan() != null
                && filter.largerThan() >= filter.smallerThan()) {
            throw S3Error.INVALID_REQUEST.exception("ObjectSizeGreaterThan must be less than ObjectSizeLessThan.");
        }
    }

    private static Filter filter(XmlElement rule) {
        Optional<XmlElement> filter = rule.optional("Filter");
        if (filter.isPresent() == rule.optional("Prefix").isPresent()) {
            throw XmlElement.malformed(
                    "a <Rule> needs either a <Filter> or a <Prefix>. An empty <Filter/> selects everything.");
        }
        if (filter.isEmpty()) {
            return new Filter(true, prefix(rule), List.of(), null, null);
        }
        if (filter.get().children().size() > 1 || !filter.get().text().isBlank()) {
            throw XmlElement.malformed("a <Filter> holds one test. Put several into an <And>.");
        }
        XmlElement tests = filter.get().optional("And").orElse(filter.get()).allowing(TESTS);
        if (!tests.text().isBlank()) {
            throw XmlElement.malformed("an <And> holds only tests.");
        }
        return new Filter(
                false,
                prefix(tests),
                TagSets.ofElements(tests.all("Tag"), TagSets.OBJECT_TAGS_MAX),
                size(tests, "ObjectSizeGreaterThan"),
                size(tests, "ObjectSizeLessThan"));
    }

    /** Exactly as it was sent, since a key may begin or end with spaces. */
    private static @Nullable String prefix(XmlElement xml) {
        String prefix = xml.optional("Prefix")
                .map(element -> element.allowing(Set.of()).text())
                .orElse(null);
        if (prefix != null) {
            Target.checkKeyLength(prefix);
        }
        return prefix;
    }

    private static XmlElement action(XmlElement rule, String name, Set<String> members) {
        Optional<XmlElement> action = rule.optional(name);
        if (action.isPresent() && action.get().allowing(members).children().isEmpty()) {
            throw XmlElement.malformed("<" + name + "> is empty.");
        }
        return action.orElse(XmlElement.ABSENT);
    }

    private static void refuseTransitions(XmlElement rule) {
        for (XmlElement child : rule.children()) {
            if (TRANSITIONS.contains(child.name())) {
                child.optional("Date").ifPresent(LifecycleReader::midnight);
                throw S3Error.NOT_IMPLEMENTED.exception(
                        "Transitions are not implemented: the only storage class is STANDARD.");
            }
        }
    }

    private static Instant midnight(XmlElement xml) {
        Instant date = HttpDates.parseIso(xml.value());
        if (date == null || !date.equals(date.truncatedTo(ChronoUnit.DAYS))) {
            throw S3Exception.invalidArgument(
                    "Date", xml.value(), "A date must be a midnight in UTC, such as 2040-01-31T00:00:00Z.");
        }
        return date;
    }

    /** 0 if the element is absent. */
    private static int positive(XmlElement xml, String name, int max) {
        return xml.optional(name)
                .map(number -> Call.number(name, number.value(), 1, max).orElseThrow())
                .orElse(0);
    }

    private static @Nullable Long size(XmlElement xml, String name) {
        Long size =
                xml.optional(name).map(number -> Decimal.parse(number.value())).orElse(null);
        if (size != null && size < 0) {
            throw XmlElement.malformed("<" + name + "> must be a number of bytes.");
        }
        return size;
    }
}
