package io.octavo.cluster.council;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.council.raft.Pace;
import io.octavo.storage.async.Futures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.ratis.util.FileUtils;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts councils for one test, and ends them after it. Ratis takes a second to close, which only the last test waits for. */
final class CouncilRig implements AfterEachCallback, AfterAllCallback {
    private final List<TestCouncils> started = new ArrayList<>();
    private final List<Path> folders = new ArrayList<>();
    private final List<CompletableFuture<Void>> closing = new ArrayList<>();

    TestCouncils start(int nodes, Duration deadAfter, Pace pace) {
        try {
            folders.add(Files.createTempDirectory("councils"));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        started.add(new TestCouncils(folders.getLast(), nodes, deadAfter, pace));
        return started.getLast();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        List<TestCouncils> ended = List.copyOf(started);
        started.clear();
        ended.forEach(councils -> closing.add(councils.killAll()));
        ended.forEach(councils -> assertThat(councils.violations()).isEmpty());
    }

    @Override
    public void afterAll(ExtensionContext context) throws IOException {
        Futures.all(closing).join();
        for (Path folder : folders) {
            FileUtils.deleteFully(folder);
        }
    }
}
