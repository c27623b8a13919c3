package io.octavo.gateway.manage;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.User;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Users;
import io.octavo.cluster.model.RefusedException;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.auth.Secrets;
import io.octavo.gateway.policy.Policy;
import io.octavo.gateway.policy.PolicyText;
import io.octavo.gateway.policy.Principals;
import io.octavo.storage.bytes.Bytes;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Answers the {@link UserCalls}. */
public final class UserRoutes {
    private static final Rule NAME =
            new Rule("A name", "[A-Za-z0-9][A-Za-z0-9+=,.@_-]{0,63}", "1 to 64 letters, digits or +=,.@_-");
    private static final Rule ID =
            new Rule("An id", "[A-Za-z0-9][A-Za-z0-9$+=.@_-]{0,127}", "1 to 128 letters, digits or $+=.@_-");
    private static final Rule DISPLAY_NAME = new Rule("A display name", "\\P{Cc}{1,128}", "1 to 128 characters");
    private static final Rule EMAIL =
            new Rule("An email address", "[^\\s\\p{Cc}@,\"]{1,64}@[^\\s\\p{Cc}@,\"]{1,190}", "of the form NAME@HOST");
    private static final Rule ACCESS_KEY =
            new Rule("An access key", "[A-Za-z0-9._@+-]{3,128}", "3 to 128 letters, digits or ._@+-");
    private static final Rule SECRET_KEY =
            new Rule("A secret key", "\\p{Graph}{8,128}", "8 to 128 ASCII characters without spaces");
    private static final Set<String> RESERVED = Set.of(UserId.ROOT.value(), Principals.ANONYMOUS_ID);

    private final Users users;
    private final AccessKeys keys;

    public UserRoutes(Catalog catalog) {
        users = catalog.users();
        keys = catalog.accessKeys();
    }

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(
                route(UserCalls.ADD, this::add),
                route(UserCalls.LIST, _ -> list()),
                route(UserCalls.SHOW, request -> show(request.name())),
                route(
                        UserCalls.DRAFT,
                        request -> new UserCalls.Drafted(
                                new Scope(names(request.readOnly()), names(request.readWrite())).policy())),
                route(UserCalls.ROTATE, this::rotate),
                route(UserCalls.REVOKE, this::revoke),
                route(UserCalls.ENABLE, request -> {
                    users.setEnabled(named(request.name()).id(), request.enabled());
                    return show(request.name());
                }),
                route(UserCalls.ATTACH, request -> {
                    users.setPolicy(named(request.name()).id(), policy(request.policy()));
                    return show(request.name());
                }),
                route(UserCalls.REMOVE, request -> {
                    users.remove(named(request.name()).id());
                    return new AdminCall.Empty();
                }));
    }

    private UserCalls.NewKey add(UserCalls.Add request) {
        String name = NAME.check(request.name());
        UserId id = new UserId(request.id() == null ? name.replace(',', '-') : ID.check(request.id()));
        if (RESERVED.contains(name.toLowerCase(Locale.ROOT)) || RESERVED.contains(id.value())) {
            throw new AdminRefusal(400, "No user can be called root or anonymous");
        }
        User user = new User(
                id,
                name,
                request.displayName() == null ? name : DISPLAY_NAME.check(request.displayName()),
                request.email() == null ? "" : EMAIL.check(request.email()),
                true,
                policy(request.policy()));
        AccessKey key = key(request.key(), id);
        User added = users.add(user, request.id() != null, key.id(), key.secret());
        return new UserCalls.NewKey(name, added.id().value(), key.id(), key.secret());
    }

    private UserCalls.NewKey rotate(UserCalls.Rotate request) {
        User user = named(request.name());
        AccessKey key = key(request.key(), user.id());
        users.addKey(key, request.keepOld());
        return new UserCalls.NewKey(user.name(), user.id().value(), key.id(), key.secret());
    }

    private UserCalls.Summary revoke(UserCalls.Revoke request) {
        if (!show(request.name()).accessKeys().contains(ACCESS_KEY.check(request.accessKey()))) {
            throw new AdminRefusal(404, "The user " + request.name() + " has no access key " + request.accessKey());
        }
        keys.remove(request.accessKey());
        return show(request.name());
    }

    private UserCalls.Listed list() {
        Map<UserId, List<String>> keyIds = keyIds();
        return new UserCalls.Listed(users.list().stream()
                .sorted(Comparator.comparing(User::name))
                .map(user -> summary(user, keyIds))
                .toList());
    }

    private UserCalls.Summary show(String name) {
        return summary(named(name), keyIds());
    }

    private Map<UserId, List<String>> keyIds() {
        return keys.list().stream()
                .collect(
                        Collectors.groupingBy(AccessKey::user, Collectors.mapping(AccessKey::id, Collectors.toList())));
    }

    private User named(String name) {
        NAME.check(name);
        return users.list().stream()
                .filter(user -> user.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new AdminRefusal(404, "There is no user " + name + ". See 'octavo user list'"));
    }

    private static UserCalls.Summary summary(User user, Map<UserId, List<String>> keyIds) {
        return new UserCalls.Summary(
                user.name(),
                user.id().value(),
                user.displayName(),
                user.email(),
                user.enabled(),
                keyIds.getOrDefault(user.id(), List.of()),
                user.policy() == null ? null : user.policy().toUtf8(),
                user.policy() == null ? null : Scope.of(user.policy()).orElse(null));
    }

    private static List<String> names(@Nullable List<@Nullable String> sent) {
        return sent == null
                ? List.of()
                : sent.stream().map(name -> Objects.toString(name, "")).toList();
    }

    private static AccessKey key(UserCalls.@Nullable ChosenKey chosen, UserId user) {
        return chosen == null
                ? Secrets.newKey(user)
                : new AccessKey(ACCESS_KEY.check(chosen.accessKey()), SECRET_KEY.check(chosen.secretKey()), user);
    }

    private static @Nullable Bytes policy(@Nullable String sent) {
        if (sent == null) {
            return null;
        }
        Bytes text = PolicyText.clean(Bytes.utf8(sent));
        Policy.parse(text, Policy.Kind.IDENTITY);
        return text;
    }

    private static <Q, R> AdminCall.Route<Q, R> route(AdminCall<Q, R> call, Function<Q, R> handler) {
        return call.to(request -> {
            try {
                return handler.apply(request);
            } catch (RefusedException e) {
                throw switch (e.refusal()) {
                    case USER_EXISTS -> new AdminRefusal(409, "Another user has this name, id or email address");
                    case ACCESS_KEY_EXISTS -> new AdminRefusal(409, "This access key is in use");
                    case USER_OWNS_BUCKETS ->
                        new AdminRefusal(409, "The user owns buckets. Delete them first, or disable the user");
                    case NO_SUCH_USER -> new AdminRefusal(404, "The user has just been removed");
                    default -> e;
                };
            }
        });
    }
}
