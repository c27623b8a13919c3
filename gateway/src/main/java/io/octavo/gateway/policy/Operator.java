package io.octavo.gateway.policy;

import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.IpRange;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a condition compares.
 *
 * @param negated whether it holds when no listed value matches
 * @param compile turns a listed value into its test, given whether variables are on; refuses one of the wrong type
 */
record Operator(boolean negated, BiFunction<String, Boolean, Test> compile) {
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?");
    private static final Map<String, IntPredicate> ORDERS = Map.of(
            "Equals", order -> order == 0,
            "NotEquals", order -> order == 0,
            "LessThan", order -> order < 0,
            "LessThanEquals", order -> order <= 0,
            "GreaterThan", order -> order > 0,
            "GreaterThanEquals", order -> order >= 0);

    /** Whether a value of the request matches one listed value. */
    @FunctionalInterface
    interface Test {
        boolean passes(String actual, Facts facts);
    }

    static Operator named(String name) {
        boolean negated = name.contains("Not");
        return new Operator(
                negated,
                switch (name) {
                    case "StringEquals", "StringNotEquals" -> text(false, false);
                    case "StringEqualsIgnoreCase", "StringNotEqualsIgnoreCase" -> text(false, true);
                    case "StringLike", "StringNotLike", "ArnEquals", "ArnNotEquals", "ArnLike", "ArnNotLike" ->
                        text(true, false);
                    case "Bool" ->
                        (listed, _) -> {
                            String expected = Boolean.toString(bool(listed));
                            return (actual, _) -> actual.equalsIgnoreCase(expected);
                        };
                    case "IpAddress", "NotIpAddress" -> (listed, _) -> address(listed);
                    default -> ordered(name);
                });
    }

    static boolean bool(String listed) {
        if (!listed.equalsIgnoreCase("true") && !listed.equalsIgnoreCase("false")) {
            throw Policy.malformed("\"" + listed + "\" is neither true nor false.");
        }
        return listed.equalsIgnoreCase("true");
    }

    private static BiFunction<String, Boolean, Test> text(boolean wildcards, boolean ignoreCase) {
        return (listed, variables) -> {
            WildcardText pattern = WildcardText.parse(listed, wildcards, variables);
            return (actual, facts) -> pattern.matches(actual, facts, ignoreCase);
        };
    }

    private static Test address(String listed) {
        IpRange range = IpRange.parse(listed);
        if (range == null) {
            throw Policy.malformed("\"" + listed + "\" is not an IP address or a range such as 192.0.2.0/24.");
        }
        return (actual, _) -> {
            InetAddress address = IpRange.parseAddress(actual);
            return address != null && range.contains(address);
        };
    }

    private static BiFunction<String, Boolean, Test> ordered(String name) {
        boolean dates = name.startsWith("Date");
        String family = dates ? "Date" : "Numeric";
        IntPredicate holds = name.startsWith(family) ? ORDERS.get(name.substring(family.length())) : null;
        if (holds == null) {
            throw Policy.malformed("\"" + name + "\" is not a condition operator that is known here.");
        }
        return (listed, _) -> {
            BigDecimal bound = dates ? seconds(listed) : number(listed);
            if (bound == null) {
                throw Policy.malformed(
                        "\"" + listed + "\" is not " + (dates ? "a time such as 2030-01-31T12:00:00Z." : "a number."));
            }
            return (actual, _) -> {
                BigDecimal value = dates ? seconds(actual) : number(actual);
                return value != null && holds.test(value.compareTo(bound));
            };
        };
    }

    private static @Nullable BigDecimal number(String text) {
        return NUMBER.matcher(text).matches() ? new BigDecimal(text) : null;
    }

    private static @Nullable BigDecimal seconds(String text) {
        Instant time = HttpDates.parseIso(text);
        return time == null ? number(text) : BigDecimal.valueOf(time.toEpochMilli(), 3);
    }
}
