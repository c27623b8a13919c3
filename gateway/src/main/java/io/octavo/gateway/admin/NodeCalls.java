package io.octavo.gateway.admin;

import io.octavo.cluster.node.Node;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The admin calls about the nodes of a cluster. A change answers with the status once the work has begun. */
public record NodeCalls(Node node, Supplier<StatusReport> status) {
    public static final AdminCall<Named, StatusReport> ADD =
            new AdminCall<>("nodes/add", Named.class, StatusReport.class);
    public static final AdminCall<Named, StatusReport> DRAIN =
            new AdminCall<>("nodes/drain", Named.class, StatusReport.class);
    public static final AdminCall<Named, StatusReport> REMOVE =
            new AdminCall<>("nodes/remove", Named.class, StatusReport.class);
    public static final AdminCall<Several, Verdict> CAN_STOP =
            new AdminCall<>("nodes/can-stop", Several.class, Verdict.class);

    /** A node's cluster address or, once it is a member, its id. */
    public record Named(String node) {}

    public record Several(List<String> nodes) {}

    public record Verdict(boolean safe, List<String> objections) {}

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(
                ADD.to(named -> after(node.nodes().add(name(named.node)))),
                DRAIN.to(named -> after(node.nodes().drain(name(named.node)))),
                REMOVE.to(named -> after(node.nodes().remove(name(named.node)))),
                CAN_STOP.to(several -> judge(several.nodes)));
    }

    private Verdict judge(@Nullable List<String> names) {
        if (names == null || names.isEmpty()) {
            throw new AdminRefusal(400, "Name at least one node");
        }
        // The status takes every node's pulse.
        var _ = status.get();
        List<String> objections = StoreCalls.unlessRefused(() -> node.nodes()
                .objectionsToStopping(names.stream().map(NodeCalls::name).toList()));
        return new Verdict(objections.isEmpty(), objections);
    }

    private StatusReport after(CompletableFuture<Void> begun) {
        return StoreCalls.after(begun, status);
    }

    private static String name(@Nullable String text) {
        if (text == null || !text.matches("[A-Za-z0-9.:\\[\\]-]{1,300}")) {
            throw new AdminRefusal(400, "A node is named by its id or its cluster address");
        }
        return text;
    }
}
