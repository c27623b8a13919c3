package io.octavo.gateway.admin;

import io.octavo.cluster.coordinator.DiskCommands;
import io.octavo.gateway.admin.AdminCall.Empty;
import io.octavo.storage.async.Futures;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The admin calls that change one disk, on this node or another. Each answers with the status once the work has begun. */
public record DiskCalls(DiskCommands disks, Colleagues colleagues, Supplier<StatusReport> status) {
    public static final AdminCall<NewDisk, StatusReport> ADD =
            new AdminCall<>("disks/add", NewDisk.class, StatusReport.class);
    public static final AdminCall<OldDisk, StatusReport> DRAIN =
            new AdminCall<>("disks/drain", OldDisk.class, StatusReport.class);
    public static final AdminCall<Replacement, StatusReport> REPLACE =
            new AdminCall<>("disks/replace", Replacement.class, StatusReport.class);

    private static final Duration DEADLINE = Duration.ofSeconds(50);

    /** A request about paths on a node; without one, on the node that is asked. */
    public interface OnNode {
        @Nullable
        Integer node();
    }

    /** With {@code format}, whatever a device or a file holds is erased. */
    public record NewDisk(
            String path, boolean format, @Nullable Integer node) implements OnNode {}

    public record OldDisk(String path, @Nullable Integer node) implements OnNode {}

    public record Replacement(
            String path,
            String newPath,
            boolean format,
            @Nullable Integer node) implements OnNode {}

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(
                route(ADD, disk -> disks.add(path(disk.path), disk.format)),
                route(DRAIN, disk -> disks.drain(path(disk.path))),
                route(REPLACE, disk -> disks.replace(path(disk.path), path(disk.newPath), disk.format)));
    }

    private <Q extends OnNode> AdminCall.Route<Q, StatusReport> route(
            AdminCall<Q, StatusReport> call, Function<Q, CompletableFuture<Void>> begin) {
        Colleagues.Errand<Q, Empty> errand = colleagues.share(
                call.name(),
                call.request(),
                Empty.class,
                DEADLINE,
                request -> StoreCalls.unlessRefused(() -> {
                    Futures.await(begin.apply(request));
                    return new Empty();
                }));
        return call.to(request -> {
            errand.at(Objects.requireNonNullElse(request.node(), colleagues.self()), request);
            return status.get();
        });
    }

    private static Path path(@Nullable String text) {
        if (text == null || !text.startsWith("/") || text.contains("\0")) {
            throw new AdminRefusal(400, "A disk is named by its absolute path on the server");
        }
        return Path.of(text);
    }
}
