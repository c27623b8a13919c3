package io.octavo.gateway.command;

import io.octavo.gateway.admin.StatusReport;
import java.time.Duration;
import java.util.Map;
import java.util.function.Predicate;

/** A command that sets background work going, and can follow it to its end. */
public abstract class LongCommand extends Subcommand {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(250);
    private static final int POLLS_A_REMARK = 8;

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
        for (int polls = 1; !status.serves() || !isDone.test(status); polls++) {
            unavailable = status.serves() ? 0 : unavailable + 1;
            if (unavailable > UNAVAILABLE_POLLS_MAX) {
                throw new CommandException(
                        String.join("; ", status.problems()) + ". The work goes on when the store serves again");
            }
            if (polls % POLLS_A_REMARK == 0) {
                (status.work().isEmpty()
                                ? status.problems().stream()
                                : status.work().stream().map(StatusText::progress))
                        .forEach(this::remark);
            }
            Thread.sleep(POLL_INTERVAL);
            status = server.status();
        }
        return status;
    }
}
