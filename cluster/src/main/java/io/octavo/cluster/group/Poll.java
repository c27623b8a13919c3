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
    /** What is asked, and when the answers are enough. Members are named by their index in the group. */
    interface Question<A> {
        CompletableFuture<A> ask(int member, VDisk disk);

        boolean isSettledBy(Map<Integer, A> answers);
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
                int silent = (1 << group.size()) - 1;
                int uncertain = silent;
                for (Map.Entry<Integer, A> answer : answers.entrySet()) {
                    silent &= ~(1 << answer.getKey());
                    uncertain &= isCertain.test(answer.getValue()) ? ~(1 << answer.getKey()) : ~0;
                }
                return Quorum.tolerates(group.species(), silent) && !Quorum.couldHideQuorum(group.species(), uncertain);
            }
        };
        return new Poll<>(group, task, question).run();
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
        if (!question.isSettledBy(answers)) {
            if (pending.isEmpty()) {
                fail(fault, "too few of its disks give a certain answer");
            }
            return;
        }
        // Sound disks get a moment more, so that the outcome does not hang on which of them happens to be quickest.
        settledAtTick = settledAtTick < 0 ? ticks() : settledAtTick;
        if (ticks() - settledAtTick >= PATIENCE_TICKS_MIN || pending.stream().allMatch(group.reads()::isSuspect)) {
            pending.forEach(group.reads()::suspect);
            succeed(new HashMap<>(answers));
        }
    }
}
