package io.octavo.gateway.fetch;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.remote.MockServer;
import io.octavo.gateway.remote.RemoteClient;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class FetchTest {
    @Test
    void aPowerCutNeverTakesBackWhatTheRecordNames() throws IOException, InterruptedException {
        ProofServer proofs = new ProofServer(Fetch.PIECE_BYTES + 100_000);
        Cached destination = new Cached(proofs.content);
        try (MockServer server = new MockServer(proofs);
                RemoteClient client = new RemoteClient(null, Duration.ofMinutes(1))) {
            new Fetch(new ProvenObject(client, server.uri("/b/k"), proofs.hash, Duration.ZERO, () -> {}), destination)
                    .run(2, _ -> {});
        }

        assertThat(destination.records).hasSizeGreaterThan(1);
        assertThat(destination.records.getLast().verified())
                .containsExactly(new Ranges.Range(0, proofs.content.length));
    }

    /** Keeps writes in a cache until a sync. They stall until the first sync, and more arrive before that returns. */
    private static final class Cached implements Destination {
        final List<ResumeRecord> records = new ArrayList<>();

        private final byte[] content;
        private final Semaphore writes = new Semaphore(10);
        private final Semaphore written = new Semaphore(0);
        private final byte[] cache;
        private byte[] durable;

        Cached(byte[] content) {
            this.content = content;
            cache = new byte[content.length];
            durable = new byte[content.length];
        }

        @Override
        public Optional<ResumeRecord> record() {
            return Optional.empty();
        }

        @Override
        public void restart(long size) {
            assertThat(size).isEqualTo(content.length);
        }

        @Override
        public void write(long offset, Bytes bytes) {
            writes.acquireUninterruptibly();
            bytes.copyTo(cache, (int) offset);
            written.release();
        }

        @Override
        public void sync() {
            durable = cache.clone();
            if (records.isEmpty()) {
                writes.release(1_000_000);
                written.acquireUninterruptibly(20);
            }
        }

        @Override
        public void save(ResumeRecord record) {
            for (Ranges.Range range : record.verified()) {
                int from = (int) range.from();
                int to = (int) range.to();
                assertThat(Arrays.mismatch(durable, from, to, content, from, to))
                        .as("%s", range)
                        .isEqualTo(-1);
            }
            records.add(record);
        }
    }
}
