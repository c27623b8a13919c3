package io.octavo.gateway.auth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.gateway.request.RawText;
import io.octavo.gateway.request.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.SignRequest;
import software.amazon.awssdk.http.auth.spi.signer.SignedRequest;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;

/** The key and the time of AWS's documented examples, an authenticator that knows them, and the AWS SDK's signer. */
public final class Signers {
    public static final AccessKey KEY =
            new AccessKey("AKIAIOSFODNN7EXAMPLE", "wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY", UserId.ROOT);
    public static final Instant NOW = Instant.parse("2013-05-24T00:00:00Z");
    public static final Authenticator AUTHENTICATOR = at(NOW);

    private Signers() {}

    static Authenticator at(Instant now) {
        return new Authenticator(keys(), InstantSource.fixed(now), null);
    }

    public static AccessKeys keys() {
        Map<String, AccessKey> keys = new HashMap<>(Map.of(KEY.id(), KEY));
        return new AccessKeys() {
            @Override
            public Optional<AccessKey> find(String id) {
                return Optional.ofNullable(keys.get(id));
            }

            @Override
            public List<AccessKey> list() {
                return List.copyOf(keys.values());
            }

            @Override
            public AccessKey addFirst(AccessKey key) {
                throw new UnsupportedOperationException();
            }

            @Override
            public void put(AccessKey key) {
                keys.put(key.id(), key);
            }

            @Override
            public void remove(String id) {
                keys.remove(id);
            }
        };
    }

    public static Caller authenticate(Wire wire) {
        return AUTHENTICATOR.authenticate(wire.head(), null);
    }

    public static void assertSigned(Caller caller) {
        assertThat(caller)
                .isInstanceOfSatisfying(
                        Caller.Signed.class, signed -> assertThat(signed.key()).isEqualTo(KEY));
    }

    static Wire sign(Wire wire) {
        return sign(wire, _ -> {});
    }

    public static Wire sign(Wire wire, Consumer<SignRequest.Builder<AwsCredentialsIdentity>> options) {
        SdkHttpRequest.Builder request = SdkHttpRequest.builder()
                .method(SdkHttpMethod.fromValue(wire.method()))
                .uri(URI.create("https://" + wire.headers().get("host") + wire.target()));
        wire.without("host").headers().forEach(request::putHeader);
        SignRequest.Builder<AwsCredentialsIdentity> toSign = SignRequest.builder(
                        AwsCredentialsIdentity.create(KEY.id(), KEY.secret()))
                .request(request.build())
                .payload(ContentStreamProvider.fromByteArray(wire.body().getBytes(ISO_8859_1)))
                .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, "s3")
                .putProperty(AwsV4HttpSigner.REGION_NAME, "any-region")
                .putProperty(AwsV4HttpSigner.DOUBLE_URL_ENCODE, false)
                .putProperty(AwsV4HttpSigner.NORMALIZE_PATH, false)
                .putProperty(AwsV4HttpSigner.SIGNING_CLOCK, Clock.fixed(NOW, ZoneOffset.UTC));
        options.accept(toSign);
        return toWire(AwsV4HttpSigner.create().sign(toSign.build()));
    }

    static Wire presign(Wire wire, Duration lifetime) {
        return sign(
                wire,
                options -> options.putProperty(AwsV4HttpSigner.AUTH_LOCATION, AwsV4HttpSigner.AuthLocation.QUERY_STRING)
                        .putProperty(AwsV4HttpSigner.EXPIRATION_DURATION, lifetime)
                        .putProperty(AwsV4HttpSigner.PAYLOAD_SIGNING_ENABLED, false));
    }

    private static Wire toWire(SignedRequest signed) {
        Wire wire = Wire.of(
                signed.request().method().name(), signed.request().getUri().toString());
        for (Map.Entry<String, List<String>> header : signed.request().headers().entrySet()) {
            wire = wire.with(header.getKey(), RawText.of(String.join(",", header.getValue())));
        }
        try (InputStream body = signed.payload().orElseThrow().newStream()) {
            return wire.withBody(new String(body.readAllBytes(), ISO_8859_1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
