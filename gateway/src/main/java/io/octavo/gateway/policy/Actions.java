package io.octavo.gateway.policy;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names that a policy may list as actions. A misspelt one is refused, since in a Deny it would leave a hole. */
final class Actions {
    private static final Pattern FORM = Pattern.compile("\\*|[a-z0-9-]{1,64}:[a-z0-9*?]{1,128}");

    /** What the names of S3's other actions end in. Policies written for AWS list them, and here they cover nothing. */
    private static final Pattern UNIMPLEMENTED = Pattern.compile(
            "s3:(?:(?:get|put|list|create|delete|update|describe|associate|dissociate|submit)[a-z]*"
                    + "(?:accesspoint|accessgrant|storagelens|job|metadata)[a-z]*"
                    + "|(?:get|put|delete)(?:bucket)?(?:accelerate|analytics|intelligenttiering|inventory|metrics"
                    + "|replication|notification|logging|website|requestpayment|abac)(?:configuration)?"
                    + "|(?:get|put)accountpublicaccessblock|getobject(?:version)?(?:torrent|forreplication)"
                    + "|replicate(?:object|delete|tags)|(?:initiate|pause)replication|restoreobject|getdataaccess"
                    + "|objectowneroverridetobucketowner|updateobjectencryption|(?:un)?tagresource|listtagsforresource)");

    private Actions() {}

    static List<Permission> cover(String action, Policy.Kind kind) {
        String name = action.toLowerCase(Locale.ROOT);
        boolean ofS3 = name.equals("*") || name.startsWith("s3:");
        if (!FORM.matcher(name).matches() || (!ofS3 && kind == Policy.Kind.BUCKET)) {
            throw Policy.malformed("the action \"" + action + "\" is not of the form s3:NAME.");
        }
        WildcardText pattern = WildcardText.parse(name, true, false);
        List<Permission> covered = Stream.of(Permission.values())
                .filter(permission ->
                        pattern.matches(permission.action().toLowerCase(Locale.ROOT), (_, _) -> List.of(), false))
                .toList();
        boolean exact = !name.contains("*") && !name.contains("?");
        if (covered.isEmpty() && ofS3 && exact && !UNIMPLEMENTED.matcher(name).matches()) {
            throw Policy.malformed("S3 has no action \"" + action + "\".");
        }
        return covered;
    }
}
