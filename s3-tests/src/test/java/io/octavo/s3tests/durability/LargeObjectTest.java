package io.octavo.s3tests.durability;

import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;

/** Objects that do not fit the heap stream through it, and cost little more than their parity. */
class LargeObjectTest {
    private static final String KEY = "large";

    @TempDir
    Path folder;

    @Test
    void anEmptyStoreIsSmall() throws IOException {
        try (Server server = Store.create(folder, 8).start()) {
            TestBucket.create(server.s3(), "empty");
            server.kill();
        }

        assertThat(Folders.size(folder)).isLessThan(300L * MIB);
    }

    @Test
    void anObjectLargerThanTheHeapGoesUpAndDown() throws IOException {
        roundTrip(384L * MIB);
    }

    @Test
    @Tag("long")
    @Timeout(value = 30, unit = TimeUnit.MINUTES)
    void theLargestSinglePutGoesUpAndDown() throws IOException {
        roundTrip(5L * 1024 * MIB);
    }

    private void roundTrip(long size) throws IOException {
        Command serve = Store.create(folder, 8).serve().variable("OCTAVO_JAVA_OPTS", "-Xmx256m");
        try (Server server = Server.start(serve);
                S3Client s3 = server.endpoint().clientWithoutRetries()) {
            TestBucket bucket = TestBucket.create(s3, "large");

            s3.putObject(
                    b -> b.bucket(bucket.name()).key(KEY),
                    RequestBody.fromContentProvider(() -> stream(size), size, "application/octet-stream"));

            try (InputStream download =
                    s3.getObject(b -> b.bucket(bucket.name()).key(KEY))) {
                for (long i = 0; i < size / MIB; i++) {
                    assertSameBytes(download.readNBytes(MIB), Content.random(i, MIB));
                }
                assertThat(download.read()).isEqualTo(-1);
            }
            long last = size / MIB - 1;
            assertSameBytes(
                    bucket.get(KEY, b -> b.range("bytes=" + last * MIB + "-")).asByteArray(),
                    Content.random(last, MIB));
            server.stop().output();
        }

        double cost = (double) Folders.size(folder) / size;
        System.out.printf("%d MiB cost %.4f x on disk%n", size / MIB, cost);
        assertThat(cost).as("bytes on disk for each byte stored").isBetween(1.5, 1.55);
    }

    /** Each mebibyte is seeded with its index. */
    private static InputStream stream(long size) {
        return new InputStream() {
            private long next;
            private InputStream mebibyte = InputStream.nullInputStream();

            @Override
            public int read() throws IOException {
                return current().read();
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                return current().read(into, offset, length);
            }

            private InputStream current() throws IOException {
                if (mebibyte.available() == 0 && next < size / MIB) {
                    mebibyte = new ByteArrayInputStream(Content.random(next++, MIB));
                }
                return mebibyte;
            }
        };
    }
}
