package io.octavo.cluster.group;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.erasure.Stripe;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Decides the fate of a blob whose writer is gone, and restores it to full quorum if it is kept. */
final class TailRecovery implements Poll.Question<List<TailRecovery.Vote>> {
    /** What a fenced disk says of one cell. */
    record Vote(int position, int part, PartAnswer answer) {}

    private record Tally(Cells present, Cells neverHad, Map<Integer, Bytes> parts) {}

    private final Group group;
    private final Codec codec;
    private final BlobId blob;
    private final Marks.Fence fence;
    private final Stripe stripe;
    private final Subgroup subgroup;

    TailRecovery(Group group, Codec codec, BlobId blob, Marks.Fence fence) {
        this.group = group;
        this.codec = codec;
        this.blob = blob;
        this.fence = fence;
        this.stripe = new Stripe(group.species(), blob.size());
        this.subgroup = group.view().subgroupOf(blob);
    }

    CompletableFuture<Optional<Bytes>> run() {
        return new Poll<>(group, "recover " + blob, this).run().thenCompose(answers -> {
            Tally tally = tally(answers);
            return switch (fate(tally)) {
                case KEEP -> restore(tally);
                case DROP -> completedFuture(Optional.empty());
                case WAIT -> throw new IllegalStateException("the poll on " + blob + " ended undecided");
            };
        });
    }

    @Override
    public CompletableFuture<List<Vote>> ask(int member, VDisk disk) {
        return disk.fence(fence).thenCompose(_ -> {
            List<CompletableFuture<Vote>> votes = new ArrayList<>();
            Cells.allowedAt(group.species(), subgroup.position(member))
                    .forEach((position, part) ->
                            votes.add(PartFormat.read(disk, PartFormat.id(blob, part), 0, stripe.length(part))
                                    .thenApply(answer -> new Vote(position, part, answer))));
            return Futures.all(votes);
        });
    }

    @Override
    public boolean isSettledBy(Map<Integer, List<Vote>> answers) {
        return fate(tally(answers)) != Quorum.Fate.WAIT;
    }

    /** A disk takes a last write that has rotted for a torn one, and says that it never had it. */
    @Override
    public boolean couldBeOverturned(Map<Integer, List<Vote>> answers, Set<Integer> pending) {
        int found = tally(answers).parts.size();
        return found < group.species().dataParts()
                && found + pending.size() >= group.species().dataParts();
    }

    private Quorum.Fate fate(Tally tally) {
        return Quorum.fate(group.species(), tally.present, tally.neverHad);
    }

    private CompletableFuture<Optional<Bytes>> restore(Tally tally) {
        Bytes data = codec.join(stripe, tally.parts);
        return new BlobWrite(group, blob, codec.split(group.species(), data), fence.generation(), tally.present)
                .acknowledged()
                .thenApply(_ -> Optional.of(data));
    }

    private static Tally tally(Map<Integer, List<Vote>> answers) {
        Cells present = Cells.NONE;
        Cells neverHad = Cells.NONE;
        Map<Integer, Bytes> parts = new HashMap<>();
        for (Vote vote : answers.values().stream().flatMap(List::stream).toList()) {
            switch (vote.answer) {
                case PartAnswer.Present(Bytes data) -> {
                    present = present.with(vote.position, vote.part);
                    parts.put(vote.part, data);
                }
                case PartAnswer.NeverHad _ -> neverHad = neverHad.with(vote.position, vote.part);
                case PartAnswer.Unknown _ -> {}
            }
        }
        return new Tally(present, neverHad, parts);
    }
}
