package io.octavo.gateway.xml;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * An element of a request's document, without namespaces or attributes. A document of the wrong shape is refused with
 * {@code MalformedXML}.
 *
 * @param text exactly as it was sent, since a key may begin or end with spaces
 */
public record XmlElement(String name, String text, List<XmlElement> children) {
    /** Stands in for an optional element whose children are all optional too. */
    public static final XmlElement ABSENT = new XmlElement("", "", List.of());

    public static S3Exception malformed(String reason) {
        return new S3Exception(
                S3Error.MALFORMED_XML, "The XML is not well-formed or does not fit the schema: " + reason);
    }

    /** Refuses any other child, so that nothing that a client asks for is silently ignored. */
    public XmlElement allowing(Set<String> names) {
        for (XmlElement child : children) {
            if (!names.contains(child.name)) {
                throw malformed("<" + child.name + "> is not expected in <" + name + ">.");
            }
        }
        return this;
    }

    public List<XmlElement> all(String childName) {
        return children.stream().filter(child -> child.name.equals(childName)).toList();
    }

    public Optional<XmlElement> optional(String childName) {
        List<XmlElement> found = all(childName);
        if (found.size() > 1) {
            throw malformed("<" + name + "> has more than one <" + childName + ">.");
        }
        return found.stream().findFirst();
    }

    public XmlElement required(String childName) {
        return optional(childName).orElseThrow(() -> malformed("<" + name + "> has no <" + childName + ">."));
    }

    /** The text without the white space that an editor puts around it. */
    public String value() {
        if (!children.isEmpty()) {
            throw malformed("<" + name + "> must hold only text.");
        }
        return text.strip();
    }

    /** The value, which must be one of these words. */
    public String oneOf(String... words) {
        if (!List.of(words).contains(value())) {
            throw malformed("<" + name + "> must be " + String.join(" or ", words) + ".");
        }
        return value();
    }

    public int integer() {
        try {
            return Integer.parseInt(value());
        } catch (NumberFormatException _) {
            throw malformed("<" + name + "> must be a whole number.");
        }
    }

    public boolean flag() {
        return switch (value().toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw malformed("<" + name + "> must be true or false.");
        };
    }
}
