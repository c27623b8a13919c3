package io.octavo.gateway.policy;

import io.octavo.gateway.request.IpRange;
import java.net.Inet4Address;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * One test of a statement's {@code Condition}.
 *
 * @param pinsCaller whether it holds only for certain users or networks, so that a statement for everyone is not public
 */
record PolicyCondition(Predicate<Facts> holds, boolean pinsCaller) {
    private static final String FOR_ALL = "ForAllValues:";
    private static final String FOR_ANY = "ForAnyValue:";
    private static final String IF_EXISTS = "IfExists";
    private static final Set<ConditionKey> IDENTIFYING = Set.of(
            ConditionKey.PRINCIPAL_ACCOUNT,
            ConditionKey.PRINCIPAL_ARN,
            ConditionKey.USER_ID,
            ConditionKey.USER_NAME,
            ConditionKey.SOURCE_IP,
            ConditionKey.FOREIGN);

    static PolicyCondition parse(String operatorName, String keyName, List<String> listed, boolean variables) {
        ConditionKey.Reference key = ConditionKey.parse(keyName);
        if (operatorName.equals("Null")) {
            List<Boolean> absences = listed.stream().map(Operator::bool).toList();
            return new PolicyCondition(facts -> absences.contains(key.in(facts).isEmpty()), false);
        }
        boolean forAll = operatorName.startsWith(FOR_ALL);
        boolean forAny = operatorName.startsWith(FOR_ANY);
        String name = operatorName.substring(forAll ? FOR_ALL.length() : forAny ? FOR_ANY.length() : 0);
        boolean ifExists = name.endsWith(IF_EXISTS);
        Operator operator = Operator.named(ifExists ? name.substring(0, name.length() - IF_EXISTS.length()) : name);
        List<Operator.Test> tests = listed.stream()
                .map(value -> operator.compile().apply(value, variables))
                .toList();
        // Without a qualifier, a negated operator is the opposite of its twin: it must hold of every value, if any.
        boolean ofEveryValue = forAll || (operator.negated() && !forAny);
        Predicate<Facts> holds = facts -> {
            List<String> actual = key.in(facts);
            Predicate<String> passes =
                    value -> tests.stream().anyMatch(test -> test.passes(value, facts)) != operator.negated();
            return (ifExists && actual.isEmpty())
                    || (ofEveryValue
                            ? actual.stream().allMatch(passes)
                            : actual.stream().anyMatch(passes));
        };
        boolean pins = IDENTIFYING.contains(key.key())
                && !operator.negated()
                && !ofEveryValue
                && !ifExists
                && listed.stream().allMatch(value -> isNarrow(key.key(), value));
        return new PolicyCondition(holds, pins);
    }

    /** As at AWS, a network that is wider than /8, or than /32 in IPv6, counts as everyone. */
    private static boolean isNarrow(ConditionKey key, String value) {
        if (key == ConditionKey.SOURCE_IP) {
            IpRange range = IpRange.parse(value);
            return range != null && range.bits() >= (range.network() instanceof Inet4Address ? 8 : 32);
        }
        return !value.contains("*")
                && !value.contains("?")
                && !value.contains("${")
                && !value.equalsIgnoreCase(Principals.ANONYMOUS_ID);
    }
}
