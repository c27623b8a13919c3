package io.octavo.gateway.cli;

import io.octavo.gateway.admin.NodeCalls;
import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.admin.StatusReport.Member;
import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.AdminClient;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.Consent;
import io.octavo.gateway.command.Exit;
import io.octavo.gateway.command.LongCommand;
import io.octavo.gateway.command.StatusText;
import io.octavo.gateway.command.Subcommand;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The parent of the commands about the nodes of a cluster. Any node takes them. */
@Command(name = "node", description = "Lists, adds, drains and removes the nodes of a cluster.")
final class NodeCommand {
    private static final String NODE = "The node's id or its cluster address.";
    private static final String DETACH = "Only start it. It goes on in the cluster, also across restarts.";

    private NodeCommand() {}

    static CommandLine withSubcommands(Map<String, String> environment) {
        return new CommandLine(new NodeCommand())
                .addSubcommand(new ListAll(environment))
                .addSubcommand(new Add(environment))
                .addSubcommand(new Drain(environment))
                .addSubcommand(new Remove(environment))
                .addSubcommand(new CanStop(environment));
    }

    private static Optional<Member> find(StatusReport status, String name) {
        return status.nodes().stream()
                .filter(node ->
                        node.address().equals(name) || String.valueOf(node.id()).equals(name))
                .findFirst();
    }

    private static boolean isIn(StatusReport status, String name, String state) {
        return find(status, name).filter(node -> node.state().equals(state)).isPresent();
    }

    @Command(name = "list", description = "Lists the nodes, as this one sees them.")
    static final class ListAll extends Subcommand {
        ListAll(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            StatusReport status = server.status();
            if (status.store().isEmpty()) {
                throw new CommandException(Exit.UNAVAILABLE, String.join("; ", status.problems()));
            }
            print(status.nodes(), status.nodes().isEmpty() ? "This is a lone node." : StatusText.nodes(status));
            return ExitCode.OK;
        }
    }

    @Command(name = "add", description = "Has a node that is waiting join, or takes back one that is draining.")
    static final class Add extends LongCommand {
        @Parameters(paramLabel = "HOST:PORT", description = "The node's --cluster-address.")
        Address address = AdminClient.DEFAULT_ADDRESS;

        @Option(names = "--detach", description = DETACH)
        boolean detaches;

        Add(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() throws InterruptedException {
            String name = address.toString();
            StatusReport status = server.call(NodeCalls.ADD, new NodeCalls.Named(name));
            if (!detaches) {
                status = follow(status, later -> hasJoined(later, name) && !later.settling());
            }
            print(
                    status,
                    detaches
                            ? name + " is joining; 'octavo status' shows how far it has come."
                            : name + " has joined, and holds its share: " + StatusText.layout(status));
            return ExitCode.OK;
        }

        private static boolean hasJoined(StatusReport status, String name) {
            return isIn(status, name, "up")
                    && status.disks().stream()
                            .anyMatch(disk -> disk.node()
                                    == find(status, name).orElseThrow().id());
        }
    }

    @Command(name = "drain", description = "Moves all that a node holds to the others. It may be up or down.")
    static final class Drain extends LongCommand {
        @Parameters(paramLabel = "NODE", description = NODE)
        String name = "";

        @Option(names = "--detach", description = DETACH)
        boolean detaches;

        Drain(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() throws InterruptedException {
            StatusReport status = server.call(NodeCalls.DRAIN, new NodeCalls.Named(name));
            if (detaches) {
                print(status, "Node " + name + " is draining; 'octavo status' shows how far it has come.");
                return ExitCode.OK;
            }
            status = follow(status, later -> !isIn(later, name, "draining"));
            if (find(status, name).isPresent() && !isIn(status, name, "drained")) {
                throw new CommandException("Node " + name + " has been taken back, and is not drained");
            }
            print(status, "Node %s has been drained. 'octavo node remove %s' takes it out.".formatted(name, name));
            return ExitCode.OK;
        }
    }

    @Command(name = "remove", description = "Takes a drained node out for good. One that is down is drained first.")
    static final class Remove extends LongCommand {
        @Parameters(paramLabel = "NODE", description = NODE)
        String name = "";

        @Mixin
        Consent consent = new Consent(terminal);

        Remove(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() throws InterruptedException {
            consent.require("This takes node " + name + " out of the cluster for good.");
            NodeCalls.Named node = new NodeCalls.Named(name);
            if (isIn(server.status(), name, "down")) {
                follow(server.call(NodeCalls.DRAIN, node), later -> !isIn(later, name, "draining"));
            }
            print(
                    server.call(NodeCalls.REMOVE, node),
                    "Node " + name + " has been removed. Stop it, if it still runs.");
            return ExitCode.OK;
        }
    }

    @Command(
            name = "can-stop",
            description = "Says whether the cluster would go on serving without these nodes. Exits with 1 if not.")
    static final class CanStop extends Subcommand {
        @Parameters(paramLabel = "NODE", arity = "1..*", description = NODE)
        List<String> names = List.of();

        CanStop(Map<String, String> environment) {
            super(environment);
        }

        @Override
        public Integer call() {
            NodeCalls.Verdict verdict = server.call(NodeCalls.CAN_STOP, new NodeCalls.Several(names));
            print(verdict, verdict.safe() ? "Yes." : "No: " + String.join("; ", verdict.objections()) + ".");
            return verdict.safe() ? ExitCode.OK : ExitCode.SOFTWARE;
        }
    }
}
