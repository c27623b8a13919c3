package io.octavo.cluster.relay;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.map.MemoryKeeper;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.BucketRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.routing.Router;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.table.RocksTables;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each change here takes the next id of a bucket, so the ids show how often one was made. */
class OnceOnlyLinkTest {
    private static final BucketRequests.TakeId NEXT = new BucketRequests.TakeId();

    private final SystemScheduler scheduler = new SystemScheduler();
    private final RocksTables tables = new RocksTables(16 << 20);
    private final Queue<Boolean> arrivals = new ArrayDeque<>();
    private final List<Request<?>> delayed = new ArrayList<>();
    private Hosting hosting;
    private long first;

    @BeforeEach
    void boot(@TempDir Path state) {
        MemoryKeeper keeper = new MemoryKeeper(scheduler);
        BlobStore blobs = new MemoryGroup(Species.NONE, scheduler).newStore();
        hosting = new Hosting(
                NodeId.FIRST,
                keeper,
                new TabletServices(
                        keeper, blobs, tables, new Background(scheduler), () -> state, CheckpointPolicy.DEFAULT),
                ContentPolicy.DEFAULT,
                SplitPolicy.DEFAULT,
                () -> false,
                local -> new Router(keeper::current, scheduler, local));
        hosting.follow(keeper.current());
        first = hosting.link().call(NEXT).value();
    }

    @AfterEach
    void stop() {
        hosting.stop().join();
        tables.close();
        scheduler.close();
    }

    @Test
    void aChangeWhoseAnswerIsLostIsNotMadeAgain() {
        TabletLink link = link(1);
        arrivals.add(true);
        assertThat(link.call(NEXT).value()).isEqualTo(first + 1);
        assertThat(link.call(NEXT).value()).isEqualTo(first + 2);
    }

    @Test
    void anAttemptThatArrivesAfterItsInquiryIsVoid() {
        TabletLink link = link(1);
        arrivals.add(false);
        assertThat(link.call(NEXT).value()).isEqualTo(first + 1);
        assertTheDelayedAttemptIsRefused();
        assertThat(link.call(NEXT).value()).isEqualTo(first + 2);
    }

    @Test
    void receiptsDoNotPileUpAndAnAttemptStaysVoidWithoutItsOwn() {
        TabletLink link = link(1);
        arrivals.add(false);
        IntStream.range(0, 300).forEach(_ -> link.call(NEXT));
        assertThat(receiptRows()).isBetween(1, 70);
        assertTheDelayedAttemptIsRefused();
    }

    @Test
    void aNodesNextStartEndsAllAttemptsOfTheLast() {
        Attempt<BucketId> neverSent = new Attempt<>(new RequestId(NodeId.FIRST, 1, 500, 500), NEXT);
        link(1).call(NEXT);
        link(2).call(NEXT);
        delayed.add(neverSent);
        assertTheDelayedAttemptIsRefused();
        assertThat(receiptRows()).isEqualTo(2);
    }

    @Test
    void givesUpAfterAFewInterruptions() {
        arrivals.addAll(Collections.nCopies(10, false));
        assertThatThrownBy(() -> link(1).call(NEXT)).isInstanceOf(StorageException.class);
        assertThat(delayed).hasSize(4);
    }

    private void assertTheDelayedAttemptIsRefused() {
        assertThatThrownBy(() -> hosting.link().call(delayed.getFirst())).hasMessageContaining("given this request up");
    }

    private int receiptRows() {
        return hosting.deliver(
                        TabletEntry.SYSTEM,
                        Target.Named.SYSTEM,
                        tablet -> completedFuture(tablet.read(read -> RowFormat.take(
                                        read.rows().scan(RowFormat.key('r').finish()), 1000, _ -> 1)
                                .size())))
                .join();
    }

    /** Interrupts an attempt for each of the arrivals, which says whether it gets to the tablet first. */
    private TabletLink link(long start) {
        return new OnceOnlyLink(
                new TabletLink() {
                    @Override
                    public <R> CompletableFuture<R> send(Request<R> request) {
                        Request<?> sent = Question.FORMAT
                                .decode(Question.FORMAT.encode(new Question(TabletEntry.SYSTEM, 1, request)))
                                .request();
                        assertThat(sent).isEqualTo(request);
                        if (!(request instanceof Attempt<?>) || arrivals.isEmpty()) {
                            return hosting.link().send(request);
                        }
                        if (arrivals.remove()) {
                            hosting.link().call(request);
                        } else {
                            delayed.add(request);
                        }
                        return failedFuture(new InterruptedRequestException("the connection broke"));
                    }

                    @Override
                    public List<TabletId> objectTablets() {
                        return hosting.link().objectTablets();
                    }
                },
                NodeId.FIRST,
                start);
    }
}
