package io.octavo.gateway.cors;

import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A bucket's rules, in order: the first that allows a request decides its headers. They are stored as S3's own XML. */
record CorsRules(List<CorsRule> rules) {
    private static final String ROOT = "CORSConfiguration";
    private static final int RULES_MAX = 100;

    static CorsRules parse(Bytes document) {
        List<XmlElement> rules =
                XmlReader.parse(document, ROOT).allowing(Set.of("CORSRule")).children();
        if (rules.isEmpty() || rules.size() > RULES_MAX) {
            throw XmlElement.malformed("there must be 1 to " + RULES_MAX + " <CORSRule> elements.");
        }
        return new CorsRules(rules.stream().map(CorsRule::read).toList());
    }

    XmlWriter toXml() {
        XmlWriter xml = XmlWriter.document(ROOT);
        rules.forEach(rule -> rule.write(xml));
        return xml;
    }

    /** The headers that tell a browser that the request is allowed, or none if it is not. */
    Map<String, String> grant(String origin, String method, List<String> requestedHeaders) {
        return rules.stream()
                .filter(rule -> rule.allows(origin, method, requestedHeaders))
                .findFirst()
                .map(rule -> headers(rule, origin, requestedHeaders))
                .orElse(Map.of());
    }

    private static Map<String, String> headers(CorsRule rule, String origin, List<String> requestedHeaders) {
        Map<String, String> headers = new LinkedHashMap<>();
        if (rule.origins().contains("*")) {
            headers.put("Access-Control-Allow-Origin", "*");
        } else {
            headers.put("Access-Control-Allow-Origin", origin);
            headers.put("Access-Control-Allow-Credentials", "true");
        }
        headers.put("Access-Control-Allow-Methods", String.join(", ", rule.methods()));
        headers.put("Access-Control-Allow-Headers", String.join(", ", requestedHeaders));
        headers.put("Access-Control-Expose-Headers", String.join(", ", rule.exposedHeaders()));
        headers.put("Access-Control-Max-Age", Objects.toString(rule.maxAgeSeconds(), ""));
        headers.values().removeIf(String::isEmpty);
        return headers;
    }
}
