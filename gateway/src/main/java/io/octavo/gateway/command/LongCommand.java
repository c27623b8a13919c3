package io.octavo.gateway.command;

import io.octavo.gateway.admin.StatusReport;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.function.Predicate;

/** A command that sets background work going, and can follow it to its end. */
public abstract class LongCommand extends Subcommand {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(250);

    /** A tablet that moves is unavailable for a moment; a server that is gone stays so. */
    private static final int UNAVAILABLE_POLLS_MAX = 120;

    protected LongCommand(Map<String, String> environment) {
        super(environment);
    }

    /** Shows the server's progress until a status passes the test, and gives that status. */
    protected final StatusReport follow(StatusReport first, Predicate<StatusReport> isDone)
            throws InterruptedException {
        StatusReport status = first;
        int unavailable = 0;
        try (ProgressBar bar = progressBar()) {
            while (!status.serves() || !isDone.test(status)) {
                unavailable = status.serves() ? 0 : unavailable + 1;
                if (unavailable > UNAVAILABLE_POLLS_MAX) {
                    throw new CommandException(
                            Exit.UNAVAILABLE,
                            String.join("; ", status.problems()) + ". The work goes on when the store serves again");
                }
                show(status, bar);
                Thread.sleep(POLL_INTERVAL);
                status = server.status();
            }
        }
        return status;
    }

    /** Work that is held up matters most, and then that which has the most bytes left. */
    private static void show(StatusReport status, ProgressBar bar) {
        StatusReport.Work work = status.work().stream()
                .max(Comparator.comparing((StatusReport.Work each) -> each.problem() != null)
                        .thenComparing(each -> each.unit().equals("bytes"))
                        .thenComparingLong(each -> each.total() - each.done()))
                .orElse(null);
        if (work == null) {
            bar.show(status.problems().isEmpty() ? "Waiting" : String.join("; ", status.problems()));
        } else if (work.total() == 0) {
            bar.show(StatusText.progress(work, false));
        } else {
            bar.show((double) work.done() / work.total(), StatusText.progress(work, false));
        }
    }
}
