package io.octavo.gateway.admin;

import io.octavo.cluster.disks.DiskRefusedException;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.model.LostObject;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.node.Node;
import io.octavo.gateway.admin.AdminCall.Empty;
import io.octavo.gateway.call.VersionIds;
import io.octavo.storage.async.Futures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The admin calls that re-encode or scrub the whole store. Each answers with the status once the work has begun. */
public record StoreCalls(Node node, Supplier<StatusReport> status) {
    public static final AdminCall<Erasure, StatusReport> REENCODE =
            new AdminCall<>("disks/reencode", Erasure.class, StatusReport.class);
    public static final AdminCall<Empty, StatusReport> SCRUB =
            new AdminCall<>("scrub/start", Empty.class, StatusReport.class);

    public static final AdminCall<Empty, Losses> LOSSES = new AdminCall<>("scrub/losses", Empty.class, Losses.class);

    private static final int LOSSES_MAX = 10_000;

    /** The first objects that are beyond repair, and whether there are more. */
    public record Losses(List<Loss> objects, boolean truncated) {}

    /** The version is null for a part of an upload that has not been completed. */
    public record Loss(String bucket, String key, @Nullable String version, boolean latest) {}

    /** Without a species, the strongest that the disks allow. */
    public record Erasure(@Nullable String species) {}

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(
                REENCODE.to(erasure ->
                        after(node.disks().reencode(erasure.species == null ? null : species(erasure.species)))),
                SCRUB.to(_ -> after(node.scrub())),
                LOSSES.to(_ -> losses()));
    }

    private Losses losses() {
        List<LostObject> lost = node.lostObjects(LOSSES_MAX + 1);
        return new Losses(lost.stream().limit(LOSSES_MAX).map(StoreCalls::loss).toList(), lost.size() > LOSSES_MAX);
    }

    private static Loss loss(LostObject object) {
        VersionId version = object.version();
        return new Loss(
                object.bucket(), object.key(), version == null ? null : VersionIds.format(version), object.latest());
    }

    private StatusReport after(CompletableFuture<Void> begun) {
        return after(begun, status);
    }

    static StatusReport after(CompletableFuture<Void> begun, Supplier<StatusReport> status) {
        return unlessRefused(() -> {
            Futures.await(begun);
            return status.get();
        });
    }

    static <T> T unlessRefused(Supplier<T> command) {
        try {
            return command.get();
        } catch (DiskRefusedException refusal) {
            throw new AdminRefusal(409, String.valueOf(refusal.getMessage()));
        }
    }

    private static Species species(String name) {
        return Species.named(name)
                .orElseThrow(() -> new AdminRefusal(
                        400, "The species must be one of %s, not '%s'".formatted(List.of(Species.values()), name)));
    }
}
