package io.octavo.cluster.routing;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MemoryKeeper;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.sim.SimulatedScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RouterTest {
    private static final TabletId PARENT = new TabletId(2);
    private static final TabletId CHILD = new TabletId(3);
    private static final BucketId BUCKET = new BucketId(1);

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final List<TabletId> asked = new ArrayList<>();
    private ClusterMap map =
            new MemoryKeeper(scheduler).current().withSplit(PARENT, Points.of(BUCKET, "m"), NodeId.FIRST);
    private RuntimeException answer = new RefusedException(Refusal.NO_SUCH_KEY);

    private final Router router = new Router(() -> map, scheduler, new Courier() {
        @Override
        public <R> CompletableFuture<R> deliver(TabletEntry tablet, Request<R> request) {
            asked.add(tablet.id());
            return failedFuture(answer);
        }
    });

    @Test
    void aChildGetsTheKeysFromItsStartOnceItHasStarted() {
        assertThat(head("m")).isCompletedExceptionally();
        map = map.withTablet(CHILD, TabletEntry::asStarted);
        List.of("l", "m", "n").forEach(key -> assertThat(head(key)).isCompletedExceptionally());

        assertThat(asked).containsExactly(PARENT, PARENT, CHILD, CHILD);
    }

    @Test
    void aMisroutedRequestFollowsTheMapAndAtLastFailsAsUnavailable() {
        answer = new MisroutedException("not here");
        CompletableFuture<?> head = head("m");
        scheduler.runFor(Duration.ofSeconds(10));
        assertThat(head).isNotDone();

        map = map.withTablet(CHILD, TabletEntry::asStarted);
        scheduler.runFor(Duration.ofSeconds(3));

        assertThat(asked).startsWith(PARENT).endsWith(CHILD);
        assertThat(head.exceptionNow())
                .isExactlyInstanceOf(StorageException.class)
                .matches(Fault.UNAVAILABLE::isOf);
    }

    private CompletableFuture<?> head(String key) {
        return router.send(new ObjectRequests.Head(new ObjectName(BUCKET, key), null));
    }
}
