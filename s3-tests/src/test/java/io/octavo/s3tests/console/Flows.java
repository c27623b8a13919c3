package io.octavo.s3tests.console;

import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;

/** Gives each flow a new bucket, and root's session in the console of {@link ConsoleTest}. */
abstract class Flows {
    final Console console = ConsoleTest.console;
    final Server server = ConsoleTest.server;
    TestBucket bucket;

    @BeforeEach
    final void begin() throws IOException {
        bucket = TestBucket.create(server.s3(), "test-" + UUID.randomUUID());
        if (!console.browser
                .evaluate("document.querySelector('.who')?.innerText")
                .equals("root")) {
            console.signIn(Store.ROOT_KEY);
        }
    }

    final void open(String rest) throws IOException {
        console.go("#/buckets/" + bucket.name() + rest);
    }
}
