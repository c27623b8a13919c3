package io.octavo.gateway.cli.user;

import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Consent;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.manage.UserCalls;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that make and remove access keys. */
final class KeyCommands {
    private KeyCommands() {}

    @Command(
            name = "add",
            description = "Adds a user, and shows its access key.",
            sortOptions = false,
            footer = "%nWithout a policy, a user may create buckets, and use its own and what others share with it.")
    static final class Add extends OnUser {
        @Mixin
        PolicyFlags policy = new PolicyFlags();

        @Mixin
        KeyFlags key = new KeyFlags();

        @Option(names = "--id", paramLabel = "ID", description = "What ACLs and policies call it. Default: its name.")
        @Nullable
        String id;

        @Option(names = "--display-name", paramLabel = "TEXT", description = "What listings show. Default: its name.")
        @Nullable
        String displayName;

        @Option(names = "--email", paramLabel = "ADDRESS", description = "By which an ACL can name it.")
        @Nullable
        String email;

        Add(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            UserCalls.Add request = new UserCalls.Add(name, id, displayName, email, key.chosen(), policy.text());
            return report(server.call(UserCalls.ADD, request), request.key() == null);
        }
    }

    @Command(name = "rotate", description = "Gives a user a new access key. Its other keys stop working at once.")
    static final class Rotate extends OnUser {
        @Mixin
        KeyFlags key = new KeyFlags();

        @Option(names = "--keep-old", description = "Let the other keys work until they are revoked.")
        boolean keepOld;

        @Mixin
        Consent consent = new Consent(terminal);

        Rotate(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            if (!keepOld) {
                consent.require("This shuts out all that uses the present keys of " + name + ".");
            }
            return report(
                    server.call(UserCalls.ROTATE, new UserCalls.Rotate(name, key.chosen(), keepOld)),
                    key.chosen() == null);
        }
    }

    @Command(name = "revoke", description = "Removes one access key of a user, and ends the sessions made with it.")
    static final class Revoke extends OnUser {
        @Parameters(index = "1", paramLabel = "ACCESS_KEY", description = "The key to remove.")
        String accessKey = "";

        @Mixin
        Consent consent = new Consent(terminal);

        Revoke(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            consent.require("This shuts out all that uses the key " + accessKey + ".");
            return report(server.call(UserCalls.REVOKE, new UserCalls.Revoke(name, accessKey)));
        }
    }

    /** A key of the operator's choice. */
    static final class KeyFlags {
        @Option(names = "--access-key", paramLabel = "KEY", description = "Default: a random one.")
        @Nullable
        String accessKey;

        @Option(names = "--secret-key", paramLabel = "SECRET", description = "Default: a random one.")
        @Nullable
        String secretKey;

        UserCalls.@Nullable ChosenKey chosen() {
            if ((accessKey == null) != (secretKey == null)) {
                throw new CommandException(Exit.USAGE, "--access-key and --secret-key must be given together");
            }
            return accessKey == null || secretKey == null ? null : new UserCalls.ChosenKey(accessKey, secretKey);
        }
    }
}
