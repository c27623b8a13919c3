package io.octavo.gateway.policy;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Reads a policy's JSON. Whatever it does not understand is refused, since that may be a limit that the author set. */
final class PolicyReader {
    private static final String WITH_VARIABLES = "2012-10-17";
    private static final String WITHOUT_VARIABLES = "2008-10-17";
    private static final Set<String> STATEMENT_MEMBERS = Set.of(
            "Sid",
            "Effect",
            "Principal",
            "NotPrincipal",
            "Action",
            "NotAction",
            "Resource",
            "NotResource",
            "Condition");
    private static final ObjectReader JSON = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build()
            .reader();

    private final Policy.Kind kind;
    private final boolean variables;

    private PolicyReader(Policy.Kind kind, boolean variables) {
        this.kind = kind;
        this.variables = variables;
    }

    static List<Statement> statements(Bytes text, Policy.Kind kind) {
        JsonNode document = object(readJson(text), "it", Set.of("Version", "Id", "Statement"));
        String version = document.has("Version") ? document.path("Version").asText() : WITHOUT_VARIABLES;
        if (!version.equals(WITH_VARIABLES) && !version.equals(WITHOUT_VARIABLES)) {
            throw Policy.malformed("its Version must be \"" + WITH_VARIABLES + "\".");
        }
        List<JsonNode> statements = oneOrMore(document.path("Statement"), "Statement");
        return statements.stream()
                .map(new PolicyReader(kind, version.equals(WITH_VARIABLES))::statement)
                .toList();
    }

    private static JsonNode readJson(Bytes text) {
        try {
            return JSON.readTree(text.toUtf8());
        } catch (JsonProcessingException e) {
            JsonLocation place = e.getLocation();
            throw Policy.malformed("it is not JSON"
                    + (place == null ? "" : " at line " + place.getLineNr() + ", column " + place.getColumnNr())
                    + ": " + e.getOriginalMessage());
        }
    }

    private Statement statement(JsonNode node) {
        object(node, "a Statement", STATEMENT_MEMBERS);
        String effect = node.path("Effect").asText();
        if (!effect.equals("Allow") && !effect.equals("Deny")) {
            throw Policy.malformed("a Statement's Effect must be Allow or Deny.");
        }
        if (node.has("NotPrincipal") && effect.equals("Allow")) {
            throw Policy.malformed("NotPrincipal goes only with Deny.");
        }
        Set<Permission> permissions = EnumSet.noneOf(Permission.class);
        strings(either(node, "Action"), "Action").forEach(action -> permissions.addAll(Actions.cover(action, kind)));
        return new Statement(
                effect.equals("Allow"),
                principals(node),
                node.has("NotPrincipal"),
                node.has("NotAction") ? EnumSet.complementOf(EnumSet.copyOf(permissions)) : permissions,
                strings(either(node, "Resource"), "Resource").stream()
                        .map(this::resource)
                        .toList(),
                node.has("NotResource"),
                node.has("Condition") ? conditions(node.path("Condition")) : List.of());
    }

    private Principals principals(JsonNode statement) {
        if (kind == Policy.Kind.IDENTITY) {
            if (statement.has("Principal") || statement.has("NotPrincipal")) {
                throw Policy.malformed("a user's policy names no Principal.");
            }
            return Principals.EVERYONE;
        }
        JsonNode node = either(statement, "Principal");
        if ("*".equals(node.textValue())) {
            return Principals.EVERYONE;
        }
        List<String> users = new ArrayList<>();
        object(node, "a Principal other than \"*\"", Set.of("AWS", "CanonicalUser", "Service", "Federated"))
                .forEachEntry((type, listed) -> {
                    List<String> names = strings(listed, "Principal");
                    if (type.equals("AWS") || type.equals("CanonicalUser")) {
                        users.addAll(names);
                    }
                });
        return Principals.parse(users);
    }

    private WildcardText resource(String arn) {
        boolean ofAnotherService = kind == Policy.Kind.IDENTITY && arn.matches("arn:aws:(?!s3:)[a-z0-9-]+:.*");
        if (!arn.equals("*") && !arn.startsWith(Question.ARN_PREFIX) && !ofAnotherService) {
            throw Policy.malformed("the resource \"" + arn + "\" must be * or start with " + Question.ARN_PREFIX + ".");
        }
        return WildcardText.parse(arn, true, variables);
    }

    private List<PolicyCondition> conditions(JsonNode block) {
        if (!block.isObject() || !block.valueStream().allMatch(keys -> keys.isObject() && !keys.isEmpty())) {
            throw Policy.malformed("a Condition must have the form {\"OPERATOR\": {\"KEY\": VALUES}}.");
        }
        List<PolicyCondition> conditions = new ArrayList<>();
        block.forEachEntry((operator, keys) -> keys.forEachEntry((key, listed) ->
                conditions.add(PolicyCondition.parse(operator, key, strings(listed, key), variables))));
        return conditions;
    }

    private static JsonNode object(JsonNode node, String what, Set<String> members) {
        if (!node.isObject() || node.isEmpty()) {
            throw Policy.malformed(what + " must be a JSON object that is not empty.");
        }
        node.forEachEntry((name, _) -> {
            if (!members.contains(name)) {
                throw Policy.malformed("\"" + name + "\" is not one of " + new TreeSet<>(members) + ".");
            }
        });
        return node;
    }

    private static JsonNode either(JsonNode statement, String member) {
        if (statement.has(member) == statement.has("Not" + member)) {
            throw Policy.malformed("a Statement needs exactly one of " + member + " and Not" + member + ".");
        }
        return statement.path(statement.has(member) ? member : "Not" + member);
    }

    private static List<JsonNode> oneOrMore(JsonNode node, String member) {
        if (node.isMissingNode() || (node.isArray() && node.isEmpty())) {
            throw Policy.malformed("there must be at least one " + member + ".");
        }
        return node.isArray() ? node.valueStream().toList() : List.of(node);
    }

    private static List<String> strings(JsonNode node, String member) {
        List<JsonNode> values = oneOrMore(node, member);
        if (values.stream().anyMatch(value -> !value.isValueNode() || value.isNull())) {
            throw Policy.malformed(member + " must be a string or a list of strings.");
        }
        return values.stream().map(JsonNode::asText).toList();
    }
}
