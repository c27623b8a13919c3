package io.octavo.gateway.bench;

import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.remote.RemoteClient;
import io.octavo.gateway.remote.RemoteException;
import io.octavo.gateway.remote.RemoteReply;
import io.octavo.gateway.remote.RemoteRequest;
import io.octavo.gateway.remote.RemoteUrl;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.net.URI;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Where a run keeps its objects: under a random prefix, in a bucket of its own unless it is given one. It remembers what
 * it has written, and deletes nothing else.
 */
final class Workspace {
    /** An object that may exist: its put was begun, and its delete has not succeeded. */
    record Written(
            long seed,
            long bytes,
            boolean acknowledged,
            @Nullable String version) {}

    private final RemoteClient client;
    private final URI bucket;
    private final String prefix;
    private final boolean ownsBucket;
    private final AtomicLong seeds = new AtomicLong(new SecureRandom().nextLong());
    private final Map<Long, Written> written = new ConcurrentHashMap<>();

    Workspace(RemoteClient client, URI endpoint, @Nullable String givenBucket) {
        String name = "octavo-bench-" + HexFormat.of().toHexDigits(seeds.get());
        this.client = client;
        bucket = RemoteUrl.object(endpoint, givenBucket == null ? name : givenBucket);
        prefix = name + "/";
        ownsBucket = givenBucket == null;
    }

    void create(String region) throws IOException {
        if (ownsBucket) {
            Bytes body = region.equals(ClientKey.DEFAULT_REGION)
                    ? Bytes.EMPTY
                    : XmlWriter.document("CreateBucketConfiguration")
                            .element("LocationConstraint", region)
                            .finish();
            client.call(RemoteRequest.of("PUT", bucket).body(body)).discard();
        }
    }

    /** Once it is empty. */
    void remove() throws IOException {
        if (ownsBucket) {
            client.call(RemoteRequest.of("DELETE", bucket)).discard();
        }
    }

    List<Written> written() {
        return List.copyOf(written.values());
    }

    void put(long bytes) throws IOException {
        long seed = seeds.incrementAndGet();
        written.put(seed, new Written(seed, bytes, false, null));
        try {
            RemoteReply reply = client.call(request("PUT", seed).body(bytes, () -> new Noise(seed, bytes)));
            written.put(seed, new Written(seed, bytes, true, reply.header("x-amz-version-id")));
            reply.discard();
        } catch (RemoteException refusal) {
            // After any other failure the object may be there all the same.
            if (refusal.status() < 500) {
                written.remove(seed);
            }
            throw refusal;
        }
    }

    void get(Written object) throws IOException {
        RemoteRequest request = request("GET", object.seed);
        try (RemoteReply reply = client.call(request)) {
            if (!new Noise(object.seed, object.bytes).matches(reply.body())) {
                throw new WrongBytesException(request + " has answered with other bytes than were put");
            }
        }
    }

    /** By its version, if it has one, so that a versioned bucket keeps nothing. */
    void delete(Written object) throws IOException {
        RemoteRequest request = request("DELETE", object.seed);
        client.call(object.version == null ? request : request.query("versionId", object.version))
                .discard();
        written.remove(object.seed);
    }

    @Override
    public String toString() {
        return ownsBucket ? bucket.toString() : RemoteUrl.object(bucket, prefix).toString();
    }

    /** Reversed, so that the keys spread over the prefix instead of piling up at its end. */
    private RemoteRequest request(String method, long seed) {
        return RemoteRequest.of(
                method, RemoteUrl.object(bucket, prefix + HexFormat.of().toHexDigits(Long.reverse(seed))));
    }

    static final class WrongBytesException extends IOException {
        WrongBytesException(String message) {
            super(message);
        }
    }
}
