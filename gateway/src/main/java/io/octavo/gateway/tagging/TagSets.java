package io.octavo.gateway.tagging;

import io.octavo.cluster.model.Attributes.Field;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Parameter;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sets of tags, as a header and as XML. A set that has been read is checked, and in order of key. */
public final class TagSets {
    public static final String HEADER = "x-amz-tagging";
    public static final String ROOT = "Tagging";
    public static final int OBJECT_TAGS_MAX = 10;
    static final int BUCKET_TAGS_MAX = 50;
    private static final int KEY_LENGTH_MAX = 128;
    private static final int VALUE_LENGTH_MAX = 256;

    private TagSets() {}

    public static List<Field> ofHeader(@Nullable String header) {
        if (header == null) {
            return List.of();
        }
        List<Parameter> pairs;
        try {
            pairs = RequestHead.parseQuery(header);
        } catch (S3Exception _) {
            throw S3Exception.invalidArgument(HEADER, header, HEADER + " must be UTF-8, encoded as a URL's query is.");
        }
        return checked(
                pairs.stream().map(pair -> new Field(pair.name(), pair.value())).toList(), OBJECT_TAGS_MAX);
    }

    public static String toHeader(List<Field> tags) {
        return tags.stream()
                .map(tag -> PercentEncoding.encode(tag.name()) + '=' + PercentEncoding.encode(tag.value()))
                .collect(Collectors.joining("&"));
    }

    /** The {@code Tag} elements of a {@code Tagging} document. */
    public static List<XmlElement> elementsOf(XmlElement tagging) {
        return tagging.allowing(Set.of("TagSet"))
                .required("TagSet")
                .allowing(Set.of("Tag"))
                .children();
    }

    /** Reads {@code Tag} elements. */
    public static List<Field> ofElements(List<XmlElement> tags, int countMax) {
        return checked(tags.stream().map(TagSets::read).toList(), countMax);
    }

    /** Writes {@code Tag} elements. */
    public static XmlWriter write(XmlWriter xml, List<Field> tags) {
        tags.forEach(tag -> xml.start("Tag")
                .element("Key", tag.name())
                .element("Value", tag.value())
                .end());
        return xml;
    }

    private static Field read(XmlElement tag) {
        tag.allowing(Set.of("Key", "Value"));
        return new Field(
                tag.required("Key").allowing(Set.of()).text(),
                tag.required("Value").allowing(Set.of()).text());
    }

    private static List<Field> checked(List<Field> tags, int countMax) {
        if (tags.size() > countMax) {
            throw S3Error.INVALID_TAG.exception("There may be at most " + countMax + " tags.");
        }
        Map<String, Field> byKey = new TreeMap<>();
        for (Field tag : tags) {
            if (tag.name().isEmpty() || !fits(tag.name(), KEY_LENGTH_MAX) || !fits(tag.value(), VALUE_LENGTH_MAX)) {
                throw invalid(
                        tag,
                        "A tag has a key of 1 to 128 characters and a value of up to 256, without control characters.");
            }
            if (tag.name().regionMatches(true, 0, "aws:", 0, 4)) {
                throw invalid(tag, "A tag's key cannot start with aws:.");
            }
            if (byKey.put(tag.name(), tag) != null) {
                throw invalid(tag, "Two tags cannot have the same key.");
            }
        }
        return List.copyOf(byKey.values());
    }

    private static boolean fits(String text, int lengthMax) {
        return text.length() <= lengthMax && text.chars().noneMatch(Character::isISOControl);
    }

    private static S3Exception invalid(Field tag, String rule) {
        return S3Error.INVALID_TAG.exception(rule).withDetail("TagKey", tag.name());
    }
}
