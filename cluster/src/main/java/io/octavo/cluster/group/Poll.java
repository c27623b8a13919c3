package io.octavo.cluster.group;

import io.octavo.cluster.quorum.Quorum;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.vdisk.VDisk;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Puts a question to the members of a group, and gathers answers until they are enough. */
final class Poll<A> extends Operation<Map<Integer, A>> {
    /** How long a disk is waited for whose answer could show that another has lost its last write without knowing. */
    private static final int WARY_TICKS = 100;

    /** What is asked, and when the answers are enough. Members are named by their index in the group. */
    interface Question<A> {
        CompletableFuture<A> ask(int member, VDisk disk);

        boolean isSettledBy(Map<Integer, A> answers);

        /** Whether the members that have yet to answer could overturn the outcome, if one that has answered is wrong. */
        default boolean couldBeOverturned(Map<Integer, A> answers, Set<Integer> pending) {
            return false;
        }
    }

    private final String task;
    private final Question<A> question;
    private final Map<Integer, A> answers = new HashMap<>();
    private final Set<Integer> pending = new HashSet<>();
    private Fault fault = Fault.UNAVAILABLE;
    private int settledAtTick = -1;

    Poll(Group group, String task, Question<A> question) {
        super(group);
        this.task = task;
        this.question = question;
    }

    /** Has every member make a change, until those that have not are a tolerated failure. */
    static CompletableFuture<Void> ofChange(Group group, String task, Function<VDisk, CompletableFuture<Void>> change) {
        return new Poll<>(group, task, new Question<Void>() {
                    @Override
                    public CompletableFuture<Void> ask(int member, VDisk disk) {
                        return change.apply(disk);
                    }

                    @Override
                    public boolean isSettledBy(Map<Integer, Void> answers) {
                        return Quorum.tolerates(group.species(), others(group, answers, _ -> true));
                    }
                })
                .run()
                .thenAccept(_ -> {});
    }

    /** Asks every member the same, until those that have not answered are tolerated, and the uncertain ones hide nothing. */
    static <A> CompletableFuture<Map<Integer, A>> ofAll(
            Group group, String task, Function<VDisk, CompletableFuture<A>> request, Predicate<A> isCertain) {
        Question<A> question = new Question<>() {
            @Override
            public CompletableFuture<A> ask(int member, VDisk disk) {
                return request.apply(disk);
            }

            @Override
            public boolean isSettledBy(Map<Integer, A> answers) {
                return Quorum.tolerates(group.species(), others(group, answers, _ -> true))
                        && !Quorum.couldHideQuorum(group.species(), others(group, answers, isCertain));
            }

            @Override
            public boolean couldBeOverturned(Map<Integer, A> answers, Set<Integer> pending) {
                int others = others(group, answers, isCertain);
                return IntStream.range(0, group.size())
                        .anyMatch(wrong -> Quorum.couldHideQuorum(group.species(), others | 1 << wrong));
            }
        };
        return new Poll<>(group, task, question).run();
    }

    /** The members without an answer that counts, one bit each. */
    private static <A> int others(Group group, Map<Integer, A> answers, Predicate<A> counts) {
        int others = (1 << group.size()) - 1;
        for (Map.Entry<Integer, A> answer : answers.entrySet()) {
            others &= counts.test(answer.getValue()) ? ~(1 << answer.getKey()) : ~0;
        }
        return others;
    }

    @Override
    String task() {
        return task;
    }

    @Override
    void begin() {
        IntStream.range(0, group.size()).forEach(member -> {
            pending.add(member);
            await(
                    group.ask(member, disk -> question.ask(member, disk)),
                    answer -> {
                        pending.remove(member);
                        answers.put(member, answer);
                    },
                    refusal -> {
                        pending.remove(member);
                        fault = refusal == Fault.FULL || refusal == Fault.OVERLOADED ? refusal : fault;
                    });
        });
    }

    @Override
    void advance() {
        // A node that is cut off in mid-request never answers. One that does all the same still counts.
        int down = pending.isEmpty() ? 0 : group.downByNow();
        pending.removeIf(member -> (down & (1 << member)) != 0);
        if (!question.isSettledBy(answers)) {
            if (pending.isEmpty()) {
                fail(fault, "too few of its disks give a certain answer");
            }
            return;
        }
        // Sound disks get a moment more, so that the outcome does not hang on which of them happens to be quickest.
        settledAtTick = settledAtTick < 0 ? ticks() : settledAtTick;
        if (!pending.isEmpty()
                && ticks() - settledAtTick < WARY_TICKS
                && question.couldBeOverturned(answers, pending)) {
            return;
        }
        if (ticks() - settledAtTick >= PATIENCE_TICKS_MIN
                || pending.stream()
                        .allMatch(
                                member -> reach.isSlow(member) || group.reads().isSuspect(member))) {
            pending.forEach(group.reads()::suspect);
            succeed(new HashMap<>(answers));
        }
    }
}
