package io.octavo.s3tests.durability;

import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code kill -9} straight after the last of many small appends, and then the loss of two disks and of every cache. */
class AppendCrashTest {
    @TempDir
    Path folder;

    @Test
    void acknowledgedAppendsSurvive() throws IOException {
        appendAndCrash(200);
    }

    @Test
    @Tag("long")
    void tenThousandAppendsSurvive() throws IOException {
        appendAndCrash(10_000);
    }

    private void appendAndCrash(int appends) throws IOException {
        Store store = Store.create(folder, 8);
        TestLog log = new TestLog("log");
        Random random = new Random(1);
        try (Server server = store.start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "logs");
            for (int n = 0; n < appends; n++) {
                log.append(bucket, random.nextInt(1, 200));
            }
            server.kill();
        }
        store.lose(1, 6);

        try (Server server = store.start()) {
            TestBucket bucket = new TestBucket(server.s3(), "logs");
            bucket.assertHolds("log", log.bytes());
            log.append(bucket, 100);
            bucket.assertHolds("log", log.bytes());
        }
    }
}
