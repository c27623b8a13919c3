package io.octavo.cluster.journal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The end of the history, for every combination of answers about the last steps of a generation. */
class TailTest {
    private static final TabletId TABLET = new TabletId(1);
    private static final Position EARLIER_END = new Position(1, 0);
    private static final int STEPS = 6;

    /** What the disks say of one step. */
    private enum Answer {
        NO_TRACE,
        NEVER_REACHED_QUORUM,
        UNDECIDED,
        DECODES_AND_CONFIRMS_THE_PREVIOUS,
        DECODES_AND_CONFIRMS_THE_SEAL;

        boolean decodes() {
            return this == DECODES_AND_CONFIRMS_THE_PREVIOUS || this == DECODES_AND_CONFIRMS_THE_SEAL;
        }
    }

    @Test
    void keepsAllThatMayHaveBeenAcknowledgedAndNothingAfterAGap() {
        int kinds = Answer.values().length;
        for (int combination = 0; combination < Math.powExact(kinds, STEPS); combination++) {
            List<Answer> answers = new ArrayList<>();
            for (int rest = combination; answers.size() < STEPS; rest /= kinds) {
                answers.add(Answer.values()[rest % kinds]);
            }
            assertThat(decide(answers)).as("%s", answers).isEqualTo(expected(answers));
        }
    }

    /** Empty where the boot must wait. */
    private static Optional<Position> expected(List<Answer> answers) {
        int acknowledged = -1;
        for (int step = 1; step < STEPS; step++) {
            if (answers.get(step) != Answer.NO_TRACE) {
                acknowledged = Math.max(
                        acknowledged, answers.get(step) == Answer.DECODES_AND_CONFIRMS_THE_PREVIOUS ? step - 1 : 0);
            }
        }
        if (answers.subList(acknowledged + 1, STEPS).contains(Answer.UNDECIDED)) {
            return Optional.empty();
        }
        int last = acknowledged;
        while (last + 1 < STEPS && answers.get(last + 1).decodes()) {
            last++;
        }
        return Optional.of(last < 0 ? EARLIER_END : new Position(2, last));
    }

    private static Optional<Position> decide(List<Answer> answers) {
        return Traces.discover(new Scripted(answers), List.of(new GroupId(1)), new Marks.Fence(TABLET, 3))
                .thenCompose(traces -> Tail.find(traces, 3))
                .handle((end, _) -> Optional.ofNullable(end))
                .join();
    }

    /** Generation 1 is a seal alone, and generation 2 answers as scripted. */
    private record Scripted(List<Answer> answers) implements BlobStore {
        @Override
        public CompletableFuture<List<BlobId>> discover(GroupId group, Marks.Fence fence) {
            Stream<Position> traces = IntStream.range(0, STEPS)
                    .filter(step -> answers.get(step) != Answer.NO_TRACE)
                    .mapToObj(step -> new Position(2, step));
            return completedFuture(Stream.concat(Stream.of(EARLIER_END), traces)
                    .map(position -> BlobId.first(TABLET, Channel.JOURNAL, position))
                    .toList());
        }

        @Override
        public CompletableFuture<Optional<Bytes>> recover(BlobRef blob, Marks.Fence fence) {
            Position position = blob.id().position();
            if (position.equals(EARLIER_END)) {
                return confirming(Position.FIRST);
            }
            return switch (answers.get(position.step())) {
                case NO_TRACE, NEVER_REACHED_QUORUM -> completedFuture(Optional.empty());
                case UNDECIDED -> failedFuture(new StorageException(Fault.UNAVAILABLE, "undecided"));
                case DECODES_AND_CONFIRMS_THE_PREVIOUS ->
                    confirming(position.step() == 0 ? EARLIER_END : new Position(2, position.step() - 1));
                case DECODES_AND_CONFIRMS_THE_SEAL ->
                    confirming(position.step() == 0 ? EARLIER_END : new Position(2, 0));
            };
        }

        private static CompletableFuture<Optional<Bytes>> confirming(Position confirmed) {
            return completedFuture(Optional.of(new Entry(confirmed, Bookmarks.NONE, List.of(), Bytes.EMPTY).encode()));
        }

        @Override
        public long roomForClients() {
            return Long.MAX_VALUE;
        }

        @Override
        public boolean fits(GroupId group, int blobBytes) {
            return true;
        }

        @Override
        public long roomForChanges(GroupId group) {
            return Long.MAX_VALUE;
        }

        @Override
        public GroupId chooseGroup() {
            throw new UnsupportedOperationException();
        }

        @Override
        public CompletableFuture<Void> put(BlobRef blob, Bytes data) {
            throw new UnsupportedOperationException();
        }

        @Override
        public CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length) {
            throw new UnsupportedOperationException();
        }

        @Override
        public CompletableFuture<Void> raise(GroupId group, Marks.Barrier barrier) {
            throw new UnsupportedOperationException();
        }

        @Override
        public CompletableFuture<Void> delete(GroupId group, List<BlobId> blobs) {
            throw new UnsupportedOperationException();
        }
    }
}
