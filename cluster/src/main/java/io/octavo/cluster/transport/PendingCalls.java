package io.octavo.cluster.transport;

import static io.octavo.storage.blob.Fault.OVERLOADED;
import static io.octavo.storage.blob.Fault.UNAVAILABLE;

import io.octavo.cluster.wire.Call;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The calls that wait for one peer and lane, each until its deadline. A question is let go once it is sent, so calls
 * that hang take up a place but no memory. All but {@link #add} is for the loop's thread.
 */
final class PendingCalls {
    private record Waiting(CompletableFuture<Bytes> answer, long sinceNanos, long limitNanos, Scheduler.Alarm alarm) {}

    private final String address;
    private final Loop loop;
    private final SendBudget budget;
    private final Semaphore places;
    private final Map<Long, Waiting> waiting = new LinkedHashMap<>();
    private final SequencedMap<Long, Frame.Question> unsent = new LinkedHashMap<>();
    private long nextId;

    PendingCalls(String address, Loop loop, Limits limits, SendBudget budget) {
        this.address = address;
        this.loop = loop;
        this.budget = budget;
        places = new Semaphore(limits.calls());
    }

    /** Queues a question, and then runs {@code dispatch} on the loop. */
    CompletableFuture<Bytes> add(Call<?, ?> call, Bytes question, Duration deadline, Runnable dispatch) {
        if (!places.tryAcquire()) {
            return overloaded("calls");
        }
        if (!budget.tryHold(question)) {
            places.release();
            return overloaded("bytes");
        }
        long sinceNanos = System.nanoTime();
        long limitNanos = Math.max(0, TimeUnit.NANOSECONDS.convert(deadline));
        CompletableFuture<Bytes> answer = new CompletableFuture<>();
        boolean taken = loop.offer(() -> {
            long id = nextId++;
            Scheduler.Alarm alarm = loop.schedule(
                    limitNanos - (System.nanoTime() - sinceNanos),
                    () -> fail(
                            id,
                            UNAVAILABLE,
                            "%s did not answer '%s' within %d ms"
                                    .formatted(address, call.name(), TimeUnit.NANOSECONDS.toMillis(limitNanos))));
            waiting.put(id, new Waiting(answer, sinceNanos, limitNanos, alarm));
            unsent.put(id, new Frame.Question(id, call.code(), question));
            if (loop.isStopping()) {
                stop();
            } else {
                dispatch.run();
            }
        });
        if (!taken) {
            places.release();
            budget.release(question);
            answer.completeExceptionally(new StorageException(UNAVAILABLE, stopped()));
        }
        return answer;
    }

    /** The oldest question that is still wanted. After a pause of this process, an alarm may be yet to ring. */
    Frame.@Nullable Question nextUnsent() {
        while (!unsent.isEmpty()) {
            Frame.Question question = unsent.pollFirstEntry().getValue();
            budget.release(question.body());
            Waiting call = waiting.get(question.id());
            if (call != null && System.nanoTime() - call.sinceNanos < call.limitNanos) {
                return question;
            }
        }
        return null;
    }

    /** An outcome that comes after the deadline is dropped. */
    void answer(long id, Bytes body) {
        end(id, answer -> answer.complete(body));
    }

    void fail(Frame.Failure failure) {
        fail(failure.id(), failure.fault(), failure.message());
    }

    void failAll(String message) {
        List.copyOf(waiting.keySet()).forEach(id -> fail(id, UNAVAILABLE, message));
    }

    void stop() {
        failAll(stopped());
    }

    private void fail(long id, Fault fault, String message) {
        end(id, answer -> answer.completeExceptionally(new StorageException(fault, message)));
    }

    private void end(long id, Consumer<CompletableFuture<Bytes>> outcome) {
        Frame.Question question = unsent.remove(id);
        if (question != null) {
            budget.release(question.body());
        }
        Waiting call = waiting.remove(id);
        if (call != null) {
            call.alarm.cancel();
            places.release();
            outcome.accept(call.answer);
        }
    }

    private String stopped() {
        return "this node is stopping, and no longer calls " + address;
    }

    private CompletableFuture<Bytes> overloaded(String what) {
        return CompletableFuture.failedFuture(
                new StorageException(OVERLOADED, "too many %s are waiting for %s".formatted(what, address)));
    }
}
