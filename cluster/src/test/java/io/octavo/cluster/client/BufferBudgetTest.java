package io.octavo.cluster.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BufferBudgetTest {
    /** What the default --memory gives. */
    private static final int BYTES = 128 << 20;

    @Test
    void aThousandStalledTransfersLeaveRoomForOthers() {
        BufferBudget budget = new BufferBudget(BYTES);

        List<BufferBudget.Grant> grants =
                Stream.generate(() -> take(budget)).limit(1200).toList();

        assertThat(grants.stream().mapToLong(BufferBudget.Grant::bytes).sum()).isLessThanOrEqualTo(BYTES);
        grants.forEach(BufferBudget.Grant::giveBack);
        assertThat(budget.takeSmall(Long.MAX_VALUE).bytes()).isEqualTo(BufferBudget.SMALL_BYTES);
    }

    private static BufferBudget.Grant take(BufferBudget budget) {
        BufferBudget.Grant large = budget.tryTake(Long.MAX_VALUE);
        return large == null ? budget.takeSmall(Long.MAX_VALUE) : large;
    }
}
