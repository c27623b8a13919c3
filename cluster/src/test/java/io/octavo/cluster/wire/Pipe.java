package io.octavo.cluster.wire;

import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;

/** Delivers messages one at a time and in order, none before its time, in whatever order the scheduler runs tasks. */
final class Pipe {
    private record Message(long dueNanos, Runnable arrival) {}

    private final Scheduler scheduler;
    private final Queue<Message> messages = new ArrayDeque<>();

    Pipe(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    synchronized void send(Duration travelTime, Runnable arrival) {
        messages.add(new Message(scheduler.nanoTime() + travelTime.toNanos(), arrival));
        if (messages.size() == 1) {
            awaitFirst();
        }
    }

    private void awaitFirst() {
        Message first = messages.element();
        scheduler.schedule(Duration.ofNanos(first.dueNanos - scheduler.nanoTime()), () -> {
            try {
                first.arrival.run();
            } finally {
                delivered();
            }
        });
    }

    private synchronized void delivered() {
        messages.remove();
        if (!messages.isEmpty()) {
            awaitFirst();
        }
    }
}
