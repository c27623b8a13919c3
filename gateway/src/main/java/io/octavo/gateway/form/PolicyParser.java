package io.octavo.gateway.form;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Decimal;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** Reads a form's policy. Whatever it does not understand is refused, since that may be a limit that the signer set. */
final class PolicyParser {
    /** AWS's own examples have trailing commas, and write a dollar sign as {@code \$}. */
    private static final ObjectReader JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build()
            .reader();

    private PolicyParser() {}

    static PostPolicy parse(String base64) {
        JsonNode document = readJson(base64);
        if (document.size() != 2
                || !document.has("expiration")
                || !document.path("conditions").isArray()) {
            throw invalid(
                    "The policy must be an object with \"expiration\", a list of \"conditions\" and nothing else.");
        }
        List<PostPolicy.Match> matches = new ArrayList<>();
        SizeRange sizes = SizeRange.ANY;
        for (JsonNode condition : document.path("conditions")) {
            if (condition.isObject() && condition.size() == 1) {
                condition.forEachEntry((field, value) -> matches.add(match(field, value, false)));
            } else if (!condition.isArray() || condition.size() != 3) {
                throw invalid("A condition must be an object with one member or a list of three items, unlike "
                        + condition + ".");
            } else {
                switch (text(condition.path(0)).toLowerCase(Locale.ROOT)) {
                    case "eq" -> matches.add(match(variable(condition.path(1)), condition.path(2), false));
                    case "starts-with" -> matches.add(match(variable(condition.path(1)), condition.path(2), true));
                    case "content-length-range" ->
                        sizes = sizes.intersect(new SizeRange(size(condition.path(1)), size(condition.path(2))));
                    default ->
                        throw invalid("The operator " + condition.path(0)
                                + " is not eq, starts-with or content-length-range.");
                }
            }
        }
        return new PostPolicy(expiration(document.path("expiration")), matches, sizes);
    }

    private static JsonNode readJson(String base64) {
        byte[] json;
        try {
            // Many encoders break their lines.
            json = Base64.getDecoder()
                    .decode(base64.replace("\r", "").replace("\n", "").trim());
        } catch (IllegalArgumentException _) {
            throw invalid("The policy is not in base64.");
        }
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw invalid("The policy is not JSON in UTF-8: "
                    + (e instanceof JsonProcessingException syntax ? syntax.getOriginalMessage() : e.getMessage()));
        }
    }

    private static Instant expiration(JsonNode node) {
        try {
            return Instant.parse(text(node));
        } catch (DateTimeException _) {
            throw invalid("The expiration must be a time such as \"2030-12-31T23:59:59Z\", not " + node + ".");
        }
    }

    private static PostPolicy.Match match(String field, JsonNode value, boolean prefix) {
        return new PostPolicy.Match(field.toLowerCase(Locale.ROOT), text(value), prefix);
    }

    private static String variable(JsonNode node) {
        String text = text(node);
        if (!text.startsWith("$")) {
            throw invalid("In a list, a field's name must start with $, unlike " + node + ".");
        }
        return text.substring(1);
    }

    private static long size(JsonNode node) {
        long size = node.canConvertToExactIntegral() && node.canConvertToLong()
                ? node.longValue()
                : Decimal.parse(node.asText());
        if (size < 0) {
            throw invalid("The ends of content-length-range must be numbers of bytes, not " + node + ".");
        }
        return size;
    }

    private static String text(JsonNode node) {
        if (!node.isTextual() && !node.isIntegralNumber() && !node.isBoolean()) {
            throw invalid("The policy has " + node + " where a string belongs.");
        }
        return node.asText();
    }

    private static S3Exception invalid(String cause) {
        return S3Error.INVALID_POLICY_DOCUMENT.exception(cause);
    }
}
