package io.octavo.s3tests.linearizability;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.linearizability.Values.Value;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Sends each request once, to one node, and adds it to a history. Many threads may share it. */
final class RecordingClient implements AutoCloseable {
    /** Short, so that a node that is stopped or cut off keeps getting new requests, which it might answer stalely. */
    private static final Duration ANSWER_WAIT_MAX = Duration.ofSeconds(4);

    enum Result {
        ANSWERED,
        /** A 404 or a 412. */
        DECLINED,
        UNANSWERED,
        NOT_SENT;

        boolean isAnswer() {
            return this == ANSWERED || this == DECLINED;
        }
    }

    private final String node;
    private final TestBucket bucket;
    private final History history;
    private final Values values;
    private final Map<String, Value> lastSeen;

    /** @param lastSeen by key, the value that any client has met last, which If-Match then asks for */
    RecordingClient(
            String node,
            Endpoint endpoint,
            String bucket,
            History history,
            Values values,
            Map<String, Value> lastSeen) {
        // The SDK's own check would turn wrong bytes into a mere failure.
        S3Client s3 = endpoint.syncClient()
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .overrideConfiguration(
                        c -> c.retryStrategy(AwsRetryStrategy.doNotRetry()).apiCallTimeout(ANSWER_WAIT_MAX))
                .build();
        this.node = node;
        this.bucket = new TestBucket(s3, bucket);
        this.history = history;
        this.values = values;
        this.lastSeen = lastSeen;
    }

    Result get(String key) {
        return send("get", key, new Effect.Read(Effect.ABSENT), () -> {
            ResponseBytes<GetObjectResponse> object = bucket.get(key, _ -> {});
            byte[] bytes = object.asByteArrayUnsafe();
            assertThat(Content.etag(bytes))
                    .as("the digest of the bytes")
                    .isEqualTo(object.response().eTag());
            return new Effect.Read(recognise(key, object.response().eTag(), bytes.length));
        });
    }

    Result head(String key) {
        return send("head", key, new Effect.Read(Effect.ABSENT), () -> {
            HeadObjectResponse head = bucket.head(key);
            return new Effect.Read(recognise(key, head.eTag(), head.contentLength()));
        });
    }

    Result put(String key, int size) {
        Value value = values.create(size);
        return write("put", key, value, new Effect.Write(value.number()), _ -> {});
    }

    Result putIfAbsent(String key, int size) {
        Value value = values.create(size);
        return write(
                "if-none-match", key, value, new Effect.Swap(Effect.ABSENT, value.number()), b -> b.ifNoneMatch("*"));
    }

    Result putIfUnchanged(String key, int size) {
        Value old = lastSeen.computeIfAbsent(key, _ -> values.create(size));
        Value value = values.create(size);
        return write("if-match", key, value, new Effect.Swap(old.number(), value.number()), b -> b.ifMatch(old.etag()));
    }

    Result delete(String key) {
        Effect deletion = new Effect.Write(Effect.ABSENT);
        return send("delete", key, deletion, () -> {
            bucket.delete(key);
            return deletion;
        });
    }

    Result list(String startAfter, int keysMax) {
        String origin = origin("list");
        long begin = history.nowNanos();
        try {
            ListObjectsV2Response page = bucket.s3()
                    .listObjectsV2(
                            b -> b.bucket(bucket.name()).startAfter(startAfter).maxKeys(keysMax));
            long end = history.nowNanos();
            List<Listing.Entry> entries = page.contents().stream()
                    .map(entry -> new Listing.Entry(entry.key(), recognise(entry.key(), entry.eTag(), entry.size())))
                    .toList();
            history.add(origin, new Listing(startAfter, entries, page.isTruncated()), begin, end);
            return Result.ANSWERED;
        } catch (SdkException | UncheckedIOException | AssertionError failure) {
            return failed(origin + " after " + startAfter, failure);
        }
    }

    @Override
    public void close() {
        bucket.s3().close();
    }

    private Result write(
            String verb, String key, Value value, Effect effect, Consumer<PutObjectRequest.Builder> condition) {
        byte[] bytes = Values.bytes(value.number(), value.size());
        return send(verb, key, effect, () -> {
            assertThat(bucket.put(key, bytes, condition).eTag()).isEqualTo(value.etag());
            lastSeen.put(key, value);
            return effect;
        });
    }

    private Result send(String verb, String key, Effect intent, Supplier<Effect> request) {
        String origin = origin(verb);
        history.expect(key);
        long begin = history.nowNanos();
        try {
            Effect effect = request.get();
            history.add(key, new Operation(origin, effect, begin, history.nowNanos()));
            return Result.ANSWERED;
        } catch (SdkException | UncheckedIOException | AssertionError failure) {
            Optional<Effect> told = failure instanceof S3Exception error ? meaningOf(error, intent) : Optional.empty();
            if (told.isPresent()) {
                history.add(key, new Operation(origin, told.get(), begin, history.nowNanos()));
                return Result.DECLINED;
            }
            Result result = failed(origin + " of " + key, failure);
            if (result == Result.UNANSWERED && !(intent instanceof Effect.Read)) {
                history.add(key, new Operation(origin, intent, begin, Operation.NEVER));
            }
            return result;
        }
    }

    private static Optional<Effect> meaningOf(S3Exception error, Effect intent) {
        if (error.statusCode() == 412 && intent instanceof Effect.Swap) {
            return Optional.of(new Effect.Refusal(intent.expected()));
        }
        boolean needsTheKey = intent instanceof Effect.Read || intent.expected() != Effect.ABSENT;
        return error instanceof NoSuchKeyException && needsTheKey
                ? Optional.of(new Effect.Read(Effect.ABSENT))
                : Optional.empty();
    }

    /** A server may be unavailable or give up on a request. Any other error, such as a 403 or a 500, is wrong. */
    private Result failed(String request, Throwable failure) {
        if (failure instanceof AssertionError
                || (failure instanceof S3Exception error
                        && error.statusCode() != 503
                        && !"RequestTimeout".equals(error.awsErrorDetails().errorCode()))) {
            history.addWrongAnswer(request + " got a wrong answer: " + failure.getMessage());
        }
        boolean neverConnected = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(ConnectException.class::isInstance);
        return neverConnected ? Result.NOT_SENT : Result.UNANSWERED;
    }

    private long recognise(String key, String etag, long size) {
        Value value = values.find(etag, size)
                .orElseThrow(() -> new AssertionError("nobody wrote %d bytes with the ETag %s".formatted(size, etag)));
        lastSeen.put(key, value);
        return value.number();
    }

    private String origin(String verb) {
        return (node + " " + verb).intern();
    }
}
