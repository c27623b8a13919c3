package io.octavo.gateway.access;

import io.octavo.cluster.model.Attributes;
import io.octavo.gateway.policy.Asker;
import io.octavo.gateway.policy.ConditionKey;
import io.octavo.gateway.policy.Facts;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.policy.Principals;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.Parameter;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RequestHead;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of the condition keys for one question. Each is worked out only when a policy tests it.
 *
 * @param listedPrefix stands in for the request's own, when the question is whether a key could be listed
 */
record RequestFacts(
        Access access,
        Permission permission,
        Subject subject,
        @Nullable String listedPrefix) implements Facts {
    static final String TAGGING_HEADER = "x-amz-tagging";

    /** The keys that stand for a header which says what is to be written. */
    static final Set<ConditionKey> ASKED_KEYS = Collections.unmodifiableSet(EnumSet.of(
            ConditionKey.ACL,
            ConditionKey.GRANT_READ,
            ConditionKey.GRANT_WRITE,
            ConditionKey.GRANT_READ_ACP,
            ConditionKey.GRANT_WRITE_ACP,
            ConditionKey.GRANT_FULL_CONTROL,
            ConditionKey.OBJECT_OWNERSHIP,
            ConditionKey.STORAGE_CLASS,
            ConditionKey.ENCRYPTION,
            ConditionKey.ENCRYPTION_KEY,
            ConditionKey.CUSTOMER_ALGORITHM,
            ConditionKey.LOCK_MODE,
            ConditionKey.LOCK_RETAIN_UNTIL,
            ConditionKey.LOCK_LEGAL_HOLD));

    private static final Set<Permission> LISTINGS = EnumSet.of(
            Permission.LIST_BUCKET, Permission.LIST_BUCKET_VERSIONS, Permission.LIST_BUCKET_MULTIPART_UPLOADS);

    @Override
    public List<String> values(ConditionKey key, String tag) {
        return switch (key) {
            case EXISTING_OBJECT_TAG ->
                subject.object() == null
                        ? List.of()
                        : subject.object().attributes().tags().stream()
                                .filter(field -> field.name().equals(tag))
                                .map(Attributes.Field::value)
                                .toList();
            case REQUEST_OBJECT_TAG ->
                askedTags()
                        .filter(field -> field.name().equals(tag))
                        .map(Parameter::value)
                        .toList();
            case REQUEST_OBJECT_TAG_KEYS -> askedTags().map(Parameter::name).toList();
            default -> {
                String value = ASKED_KEYS.contains(key) ? asked(key.header()) : single(key);
                yield value == null ? List.of() : List.of(value);
            }
        };
    }

    private @Nullable String single(ConditionKey key) {
        RequestHead head = access.head();
        Asker user = access.identity().user();
        return switch (key) {
            case CURRENT_TIME -> HttpDates.formatIso(access.now());
            case EPOCH_TIME -> Long.toString(access.now().getEpochSecond());
            case USER_ID, PRINCIPAL_ACCOUNT -> user == null ? Principals.ANONYMOUS_ID : user.id();
            case USER_NAME -> user == null ? null : user.name();
            case PRINCIPAL_ARN -> user == null ? null : user.arn();
            case PRINCIPAL_TYPE -> user == null ? "Anonymous" : "User";
            case RESOURCE_ACCOUNT ->
                subject.bucket() == null ? null : subject.bucket().owner().value();
            case SECURE_TRANSPORT -> Boolean.toString(access.peer().secure());
            case SOURCE_IP -> access.peer().address().getHostAddress().replaceFirst("%.*", "");
            case REFERER -> head.header("referer");
            case USER_AGENT -> head.header("user-agent");
            case AUTH_TYPE -> access.signing() == null ? null : access.signing().place();
            case SIGNATURE_VERSION ->
                access.signing() == null ? null : access.signing().algorithm();
            case PREFIX -> listedPrefix != null ? listedPrefix : listing("prefix");
            case DELIMITER, MAX_KEYS -> listing(key.header());
            case VERSION_ID -> subject.versionId();
            case OBJECT_CREATION ->
                Boolean.toString(permission == Permission.PUT_OBJECT
                        && !head.hasParameter("uploads")
                        && !head.hasParameter("partNumber"));
            case COPY_SOURCE -> head.method().equals("PUT") ? copySource(head.header(key.header())) : null;
            case CONTENT_SHA256, IF_MATCH, IF_NONE_MATCH, METADATA_DIRECTIVE -> head.header(key.header());
            case LOCK_REMAINING_DAYS -> remainingDays(asked(ConditionKey.LOCK_RETAIN_UNTIL.header()));
            default -> null;
        };
    }

    private @Nullable String asked(String header) {
        return access.asked().get().get(header);
    }

    private Stream<Parameter> askedTags() {
        return RequestHead.parseQuery(Objects.requireNonNullElse(asked(TAGGING_HEADER), "")).stream();
    }

    /** Any other request ignores these parameters, so they must not satisfy a condition there. */
    private @Nullable String listing(String parameter) {
        return LISTINGS.contains(permission) && listedPrefix == null
                ? access.head().parameter(parameter)
                : null;
    }

    /** In one spelling, or an escape would get a source past a Deny. */
    private static @Nullable String copySource(@Nullable String header) {
        return header == null ? null : PercentEncoding.decode(header).replaceFirst("^/", "");
    }

    private @Nullable String remainingDays(@Nullable String retainUntil) {
        Instant until = retainUntil == null ? null : HttpDates.parseIso(retainUntil);
        return until == null
                ? null
                : Long.toString(Math.ceilDiv(
                        Duration.between(access.now(), until).toSeconds(),
                        Duration.ofDays(1).toSeconds()));
    }
}
