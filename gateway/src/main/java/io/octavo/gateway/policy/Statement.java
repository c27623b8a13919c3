package io.octavo.gateway.policy;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a policy.
 *
 * @param permissions those that its actions cover, with {@code NotAction} already applied
 */
record Statement(
        boolean allows,
        Principals principals,
        boolean notPrincipal,
        Set<Permission> permissions,
        List<WildcardText> resources,
        boolean notResource,
        List<PolicyCondition> conditions) {
    boolean appliesTo(Question question) {
        return concerns(question.asker(), question.permission())
                && resources.stream().anyMatch(arn -> arn.matches(question.resource(), question.facts(), false))
                        != notResource
                && conditions.stream().allMatch(condition -> condition.holds().test(question.facts()));
    }

    boolean concerns(@Nullable Asker asker, Permission permission) {
        return permissions.contains(permission) && principals.include(asker) != notPrincipal;
    }

    boolean mayReachInto(String bucket) {
        return notResource || resources.stream().anyMatch(arn -> mayReachInto(arn, bucket));
    }

    static boolean mayReachInto(WildcardText resource, String bucket) {
        String arn = Question.ARN_PREFIX + bucket;
        return resource.mayMatchFrom(arn + "/") || resource.matches(arn, (_, _) -> List.of(), false);
    }

    boolean isPublic() {
        return allows && principals.everyone() && conditions.stream().noneMatch(PolicyCondition::pinsCaller);
    }
}
