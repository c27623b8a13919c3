package io.octavo.gateway.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Wire;
import io.octavo.gateway.route.Operation;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;

class SessionTest {
    private static final Session SESSION =
            new Session("ASIATEMPORARY", Signers.KEY.id(), Signers.NOW.plusSeconds(60), Bytes.utf8("{}"));
    private static final String TOKEN = SESSION.token(Signers.KEY);

    @Test
    void aSessionSignsForItsUserUntilItExpires() {
        assertThat(authenticate(TOKEN, Signers.keys(), Signers.NOW.plusSeconds(59)))
                .isInstanceOfSatisfying(Caller.Signed.class, signed -> {
                    assertThat(signed.key().user()).isEqualTo(Signers.KEY.user());
                    assertThat(signed.session()).isEqualTo(SESSION);
                });
        assertThatThrownBy(() -> authenticate(TOKEN, Signers.keys(), SESSION.expiry()))
                .hasMessageContaining("expired");
    }

    @Test
    void aSessionEndsWithItsParentKey() {
        AccessKeys keys = Signers.keys();
        keys.put(new AccessKey(Signers.KEY.id(), "another secret", Signers.KEY.user()));
        assertInvalid(TOKEN, keys);
        keys.remove(Signers.KEY.id());
        assertInvalid(TOKEN, keys);
    }

    @Test
    void noBitOfATokenCanBeChanged() {
        byte[] token = Base64.getUrlDecoder().decode(TOKEN);
        for (int bit = 0; bit < token.length * Byte.SIZE; bit++) {
            byte[] changed = token.clone();
            changed[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
            assertInvalid(Base64.getUrlEncoder().withoutPadding().encodeToString(changed), Signers.keys());
        }
    }

    @Test
    void theTemporaryKeyIsNothingWithoutItsToken() {
        assertThatThrownBy(() -> authenticate("", Signers.keys(), Signers.NOW)).hasMessageContaining("no access key");
    }

    @Test
    void version1IsSpelledAsItsGoldenFileSays() throws IOException {
        assertThat(Files.readAllLines(Path.of("src/test/resources/golden/session-v1.txt")))
                .containsExactly(TOKEN, SESSION.key(Signers.KEY).secret());
    }

    /** Otherwise adding it to a presigned URL would turn that into another request. A listing stays a listing. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "LIST_OBJECTS_V2")
    void version2SignsTheSubResourceOf(Operation operation) {
        assertThat(operation.subResource()).matches(name -> name.isEmpty() || SignatureV2.SUB_RESOURCES.contains(name));
    }

    private static void assertInvalid(String token, AccessKeys keys) {
        assertThatThrownBy(() -> authenticate(token, keys, Signers.NOW)).hasMessage(S3Error.INVALID_TOKEN.message());
    }

    private static Caller authenticate(String token, AccessKeys keys, Instant now) {
        AccessKey key = SESSION.key(Signers.KEY);
        Wire signed = Signers.sign(
                Wire.of("GET", "https://host/bucket/key").with("x-amz-security-token", token),
                options -> options.identity(AwsCredentialsIdentity.create(key.id(), key.secret())));
        return new Authenticator(keys, InstantSource.fixed(now), null).authenticate(signed.head(), null);
    }
}
