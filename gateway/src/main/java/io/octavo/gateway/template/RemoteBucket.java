package io.octavo.gateway.template;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.octavo.cluster.template.TemplateException;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.remote.RemoteClient;
import io.octavo.gateway.remote.RemoteException;
import io.octavo.gateway.remote.RemoteReply;
import io.octavo.gateway.remote.RemoteRequest;
import io.octavo.gateway.remote.RemoteUrl;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The requests to one template. Whatever goes wrong comes out as a {@link TemplateException} that holds no credential. */
final class RemoteBucket implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    /** It also ends the loop of two buckets that are each other's templates. */
    private static final int REQUESTS_MAX = 256;

    private static final int ATTEMPTS = 2;
    private static final int CACHED_PARTS_MAX = 100_000;

    /** The sizes of objects' parts, by key and ETag. A client that reads part by part needs them for each. */
    final Cache<List<String>, List<Long>> partSizes = Caffeine.newBuilder()
            .maximumWeight(CACHED_PARTS_MAX)
            .weigher((List<String> _, List<Long> sizes) -> sizes.size() + 100)
            .executor(Runnable::run)
            .build();

    private final URI url;
    private final @Nullable ClientKey key;
    private final BooleanSupplier stopping;
    private final RemoteClient client;
    private final Semaphore requests = new Semaphore(REQUESTS_MAX);

    /** What is made of a reply, of any status. */
    interface Reading<R> {
        R read(RemoteReply reply) throws IOException;
    }

    RemoteBucket(URI url, @Nullable ClientKey key, BooleanSupplier stopping) {
        this.url = url;
        this.key = key;
        this.stopping = stopping;
        client = new RemoteClient(key, PATIENCE);
    }

    boolean isAnonymous() {
        return key == null;
    }

    RemoteRequest get() {
        return RemoteRequest.of("GET", url);
    }

    RemoteRequest of(String method, String objectKey) {
        return RemoteRequest.of(method, RemoteUrl.object(url, objectKey));
    }

    <R> R ask(RemoteRequest request, Reading<R> reading) {
        return ask(() -> request, () -> 0, reading);
    }

    /**
     * Tries once more after a failure that may pass, and again for as long as each try gets further.
     *
     * @param progress how far the reading has come, from which the request goes on
     */
    <R> R ask(Supplier<RemoteRequest> request, LongSupplier progress, Reading<R> reading) {
        if (!requests.tryAcquire()) {
            throw new TemplateException("too many requests are waiting for the template");
        }
        try {
            for (int failures = 0; !stopping.getAsBoolean(); ) {
                long before = progress.getAsLong();
                try (RemoteReply reply = client.send(request.get())) {
                    return reading.read(reply);
                } catch (IOException failure) {
                    failures = progress.getAsLong() > before ? 0 : failures + 1;
                    boolean lasting = failure instanceof RemoteException refusal
                            ? !refusal.isTransient()
                            : failure instanceof HttpTimeoutException && failures > 0;
                    if (lasting || failures == ATTEMPTS) {
                        throw failed(String.valueOf(failure.getMessage()));
                    }
                } catch (S3Exception illFormed) {
                    throw failed("its answer is ill-formed: " + illFormed.getMessage());
                }
            }
            throw new TemplateException("this node is stopping");
        } finally {
            requests.release();
        }
    }

    @Override
    public void close() {
        client.close();
    }

    /** A server may quote the request in its error. */
    private TemplateException failed(String reason) {
        String told = key == null
                ? reason
                : reason.replace(key.secret(), "(hidden)")
                        .replaceAll("(?<![\\w./-])" + Pattern.quote(key.id()) + "(?![\\w-])", "(hidden)");
        return new TemplateException("the template cannot be read: " + told.replaceAll("[\\p{Cc}\\p{Cf}]", " "));
    }
}
