package io.octavo.gateway.s3;

import static io.octavo.gateway.error.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.s3.DocumentBudget.ChargedBody;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class DocumentBudgetTest {
    private static final Bytes SLICE = Bytes.wrap(new byte[DocumentBudget.FREE_BYTES]);
    private static final Body ENDLESS = () -> SLICE;
    private static final int SLICES_MAX = Call.DOCUMENT_BYTES_MAX / SLICE.length();

    private final AtomicLong nanos = new AtomicLong();
    private final DocumentBudget impatient = new DocumentBudget(Duration.ZERO, nanos::get);

    @Test
    void bodiesThatHaveSentLittleHoldNothing() {
        for (int i = 0; i < 1000; i++) {
            read(impatient.charge(ENDLESS), 1);
        }

        assertThat(fill()).hasSize(4);
    }

    @Test
    void aFullBudgetRefusesOnlyLargeBodiesAndOnlyUntilOneEnds() {
        List<ChargedBody> large = fill();

        read(impatient.charge(ENDLESS), 1);
        assertRefused(S3Error.SLOW_DOWN, () -> read(impatient.charge(ENDLESS), 2));
        large.forEach(ChargedBody::close);
        assertThat(fill()).hasSize(4);
    }

    @Test
    void bodiesThatHaveSplitTheBudgetAmongThemAllFinish() throws Exception {
        DocumentBudget budget = new DocumentBudget(Duration.ofSeconds(30), System::nanoTime);
        int begun = 1 + DocumentBudget.SHARED_BYTES / SLICE.length() / 8;
        List<Callable<ChargedBody>> rests = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            ChargedBody body = read(budget.charge(ENDLESS), begun);
            rests.add(() -> {
                try (body) {
                    return read(body, SLICES_MAX - begun);
                }
            });
        }

        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            assertThat(threads.invokeAll(rests)).map(Future::state).containsOnly(Future.State.SUCCESS);
        }
    }

    @Test
    void aBodyThatTricklesRunsOutOfTime() {
        ChargedBody body = impatient.charge(() -> {
            nanos.addAndGet(DocumentBudget.ARRIVAL_MAX.toNanos() / 3);
            return Bytes.utf8("<");
        });

        read(body, 3);
        assertRefused(S3Error.REQUEST_TIMEOUT, body::next);
    }

    /** Reads four bodies of the greatest length, and sees that a fifth has no room. */
    private List<ChargedBody> fill() {
        List<ChargedBody> bodies = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            bodies.add(read(impatient.charge(ENDLESS), SLICES_MAX));
        }
        assertRefused(S3Error.SLOW_DOWN, () -> read(impatient.charge(ENDLESS), SLICES_MAX));
        return bodies;
    }

    private static ChargedBody read(ChargedBody body, int slices) {
        for (int i = 0; i < slices; i++) {
            assertThat(body.next()).isNotNull();
        }
        return body;
    }
}
