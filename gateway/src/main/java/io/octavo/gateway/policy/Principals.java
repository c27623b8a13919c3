package io.octavo.gateway.policy;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The callers that a statement names. A user's id stands where AWS has an account. */
public record Principals(boolean everyone, Set<String> ids, Set<String> names) {
    /** What the identifying condition keys hold for a caller without a signature. */
    public static final String ANONYMOUS_ID = "anonymous";

    static final Principals EVERYONE = new Principals(true, Set.of(), Set.of());
    private static final Pattern ACCOUNT = Pattern.compile("arn:aws:iam::([^:*?]+):root|([^:*?]+)");
    private static final Pattern USER = Pattern.compile("arn:aws:iam::[^:*?]*:user/(?:[^*?]*/)?([^/*?]+)");

    /** Reads what a policy lists under {@code AWS} or {@code CanonicalUser}. */
    static Principals parse(List<String> listed) {
        Set<String> ids = new HashSet<>();
        Set<String> names = new HashSet<>();
        for (String principal : listed) {
            Matcher account = ACCOUNT.matcher(principal);
            Matcher user = USER.matcher(principal);
            if (account.matches()) {
                ids.add(account.group(1) != null ? account.group(1) : account.group(2));
            } else if (user.matches()) {
                names.add(user.group(1));
            } else if (!principal.equals("*")) {
                throw Policy.malformed("the principal \"" + principal
                        + "\" is not *, a user's id, arn:aws:iam::ID:root or arn:aws:iam:::user/NAME.");
            }
        }
        return new Principals(listed.contains("*"), Set.copyOf(ids), Set.copyOf(names));
    }

    boolean include(@Nullable Asker asker) {
        return everyone || (asker != null && (ids.contains(asker.id()) || names.contains(asker.name())));
    }
}
