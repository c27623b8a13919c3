package io.octavo.s3tests.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.clients.Browser;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.RawConnection;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a page of the object browser costs in a small bucket, and in one that has been filled for {@code -Dseconds}. */
class ConsoleBenchmark {
    private static final int FEW = 1000;
    private static final int KEYS_MAX = 1_000_000;
    private static final int WRITERS = 128;
    private static final int ROUNDS = 11;

    @TempDir
    Path folder;

    @Test
    void aPageCostsTheSameInALargeBucket() throws IOException, InterruptedException, ExecutionException {
        try (Server server = Server.start(Store.create(folder, 8).serve().optimizing())) {
            int few = fill(server, "small", FEW, () -> true);
            long end = System.nanoTime()
                    + Duration.ofSeconds(Long.getLong("seconds", 60)).toNanos();
            int many = fill(server, "large", KEYS_MAX, () -> System.nanoTime() < end);
            try (Browser browser = new Browser(folder.resolve("profile"))) {
                Console console = new Console(browser, server.admin());
                console.signIn(Store.ROOT_KEY);
                System.out.printf("median of %d, in ms, with %,d and with %,d keys%n", ROUNDS, few, many);
                compare(browser, "the folder of all keys, as one row", "", "", 1);
                compare(browser, "its first page", "?folder=all/", "?folder=all/", 100);
                compare(browser, "a search near its end", searchNearTheEnd(few), searchNearTheEnd(many), 100);
                compare(
                        browser,
                        "its first page of versions",
                        "?folder=all/&versions=1",
                        "?folder=all/&versions=1",
                        100);
            }
        }
    }

    private static String searchNearTheEnd(int keys) {
        return "?folder=all/&search=%05d".formatted(keys / 100 - 1);
    }

    /** In turns, so that warming up favours neither. */
    private static void compare(Browser browser, String what, String inSmall, String inLarge, int rows)
            throws IOException {
        List<Double> small = new ArrayList<>();
        List<Double> large = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            small.add(visit(browser, "#/buckets/small" + inSmall, rows));
            large.add(visit(browser, "#/buckets/large" + inLarge, rows));
        }
        System.out.printf("%s: %.0f, %.0f%n", what, median(small), median(large));
    }

    /** The milliseconds from the change of the address until the page has been laid out. */
    private static double visit(Browser browser, String page, int rows) throws IOException {
        String script = """
                new Promise((done) => {
                  const page = document.querySelector('.page');
                  page.replaceChildren();
                  const start = performance.now();
                  const watcher = new MutationObserver(() => {
                    watcher.disconnect();
                    page.getBoundingClientRect();
                    done([performance.now() - start, page.querySelectorAll('tbody tr').length].join(' '));
                  });
                  watcher.observe(page, { childList: true });
                  history.replaceState(null, '', '%s');
                  dispatchEvent(new Event('hashchange'));
                })""".formatted(page);
        String[] result = browser.send("Runtime.evaluate", Map.of("expression", script, "awaitPromise", true))
                .at("/result/value")
                .asText()
                .split(" ", -1);
        assertThat(result[1]).as("the rows of %s", page).isEqualTo(Integer.toString(rows));
        return Double.parseDouble(result[0]);
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    /** With empty objects and without signatures, which is the quickest way to many keys. Returns their number. */
    private static int fill(Server server, String name, int keysMax, BooleanSupplier goOn)
            throws InterruptedException, ExecutionException {
        TestBucket bucket = TestBucket.create(server.s3(), name);
        String open =
                "'Effect':'Allow','Principal':'*','Action':'s3:PutObject','Resource':'arn:aws:s3:::" + name + "/*'";
        server.s3().putBucketPolicy(b -> b.bucket(name).policy(Admin.policy(open)));
        AtomicInteger next = new AtomicInteger();
        Callable<Integer> writer = () -> {
            int written = 0;
            try (RawConnection connection = new RawConnection(server.endpoint())) {
                for (; goOn.getAsBoolean(); written++) {
                    int index = next.getAndIncrement();
                    if (index >= keysMax) {
                        break;
                    }
                    String key = "all/" + Integer.toString(10_000_000 + index).substring(1);
                    connection
                            .exchange(new RawRequest(server.endpoint(), "PUT", bucket.path(key)).body(new byte[0]))
                            .expect(200);
                }
            }
            return written;
        };
        int keys = 0;
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            for (Future<Integer> written : threads.invokeAll(
                    Stream.generate(() -> writer).limit(WRITERS).toList())) {
                keys += written.get();
            }
        }
        return keys;
    }
}
