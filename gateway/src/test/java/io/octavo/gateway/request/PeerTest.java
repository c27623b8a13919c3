package io.octavo.gateway.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.encryption.CustomerKey;
import java.net.InetAddress;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeerTest {
    private static final List<IpRange> PROXIES = List.of(IpRange.parse("10.0.0.0/24"), IpRange.parse("2001:db8::1"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # socket    | X-Forwarded-For                  | -Proto | the client  | secure | may bring a key
            192.0.2.1   | 127.0.0.1                        | https  | 192.0.2.1   | false  | false
            127.0.0.1   | 192.0.2.1                        | https  | 127.0.0.1   | false  | true
            10.0.0.5    |                                  |        | 10.0.0.5    | true   | true
            10.0.0.5    | 127.0.0.1, 192.0.2.1, 10.0.0.6   | https  | 192.0.2.1   | true   | true
            2001:db8::1 | 192.0.2.1                        | http   | 192.0.2.1   | false  | false
            10.0.0.5    | 127.0.0.1, unknown               |        | 10.0.0.5    | true   | true
            """)
    void onlyADeclaredProxyIsBelieved(
            String socket, String forwarded, String protocol, String client, boolean secure, boolean mayBringKey) {
        Wire wire = Wire.of("GET", "http://host/bucket/key");
        wire = forwarded == null ? wire : wire.with("x-forwarded-for", forwarded);
        wire = protocol == null ? wire : wire.with("x-forwarded-proto", protocol);

        Peer peer = Peer.of(InetAddress.ofLiteral(socket), wire.head(), PROXIES);

        assertThat(peer).isEqualTo(new Peer(InetAddress.ofLiteral(client), secure));
        Headers key = Headers.NONE
                .with("x-amz-server-side-encryption-customer-algorithm", "AES256")
                .with(
                        "x-amz-server-side-encryption-customer-key",
                        Base64.getEncoder().encodeToString(new byte[32]))
                .with("x-amz-server-side-encryption-customer-key-md5", "cLyPS3KoaSFGi/joRB3OUQ==");
        if (mayBringKey) {
            assertThat(CustomerKey.of(key, peer)).isNotNull();
        } else {
            assertThatThrownBy(() -> CustomerKey.of(key, peer)).hasMessageContaining("must come over HTTPS");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "localhost", "1", "10.0.0.0/33", "10.0.0.0/", "10.0.0.256", "::/129", "fe80::1%eth0"})
    void onlyANumericRangeIsARange(String text) {
        assertThat(IpRange.parse(text)).isNull();
    }
}
