package io.octavo.gateway.cli.user;

import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Consent;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.manage.UserCalls;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

/** The commands that change what a user may do. Each holds from the next request on. */
final class ChangeCommands {
    private ChangeCommands() {}

    @Command(
            name = "attach",
            description = "Gives a user a policy, in place of the one that it has.",
            sortOptions = false)
    static final class Attach extends OnUser {
        @Mixin
        PolicyFlags policy = new PolicyFlags();

        Attach(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            String text = policy.text();
            if (text == null) {
                throw new CommandException(
                        Exit.USAGE, "Say what to attach: --policy FILE, --read-only BUCKET or --read-write BUCKET");
            }
            return report(server.call(UserCalls.ATTACH, new UserCalls.Attach(name, text)));
        }
    }

    @Command(name = "detach", description = "Removes a user's policy. It may then create buckets, and use its own.")
    static final class Detach extends OnUser {
        Detach(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            return report(server.call(UserCalls.ATTACH, new UserCalls.Attach(name, null)));
        }
    }

    @Command(name = "disable", description = "Shuts out a user's keys, sessions and presigned URLs.")
    static final class Disable extends OnUser {
        Disable(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            return report(server.call(UserCalls.ENABLE, new UserCalls.Enable(name, false)));
        }
    }

    @Command(name = "enable", description = "Lets a disabled user in again.")
    static final class Enable extends OnUser {
        Enable(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            return report(server.call(UserCalls.ENABLE, new UserCalls.Enable(name, true)));
        }
    }

    @Command(name = "remove", description = "Removes a user that owns no bucket, and its keys. No object is deleted.")
    static final class Remove extends OnUser {
        @Mixin
        Consent consent = new Consent(terminal);

        Remove(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            consent.require("This removes " + name + " and its keys for good.");
            print(server.call(UserCalls.REMOVE, new UserCalls.Named(name)), "Removed " + name + ".");
            return ExitCode.OK;
        }
    }
}
