package io.octavo.cluster.transport;

import static io.octavo.cluster.transport.Nodes.PATIENCE;
import static io.octavo.cluster.transport.Nodes.SECRET;
import static io.octavo.cluster.transport.Nodes.TIMELESS;
import static io.octavo.cluster.transport.Nodes.WORK;
import static io.octavo.cluster.transport.Nodes.echo;
import static io.octavo.cluster.transport.Nodes.noise;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.LoggerFactory;

class StrangerTest {
    private static final ClusterSecret OTHER = new ClusterSecret("another secret of enough letters");

    @RegisterExtension
    final Nodes nodes = new Nodes();

    private final VertxNetwork node = nodes.start(new Limits(TIMELESS.tick(), TIMELESS.queueBytes(), 4096, 2));
    private final AtomicInteger heard = new AtomicInteger();

    StrangerTest() {
        node.serve(WORK, bytes -> {
            heard.incrementAndGet();
            return completedFuture(bytes);
        });
    }

    @Test
    void aShortSecretIsRefusedAndNoSecretIsShown() {
        assertThatThrownBy(() -> new ClusterSecret("x".repeat(31)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("at least 32 characters")
                .hasMessageNotContaining("xxx");
        assertThat(new TransportOptions("a:1", "a:1", OTHER).toString()).doesNotContain("letters");
    }

    @Test
    void aNodeWithAnotherSecretIsToldWhy() {
        VertxNetwork other = nodes.start(OTHER, TIMELESS);
        assertThatThrownBy(() -> Futures.await(other.call(node.address(), WORK, Bytes.EMPTY, PATIENCE)))
                .matches(Fault.UNAVAILABLE::isOf)
                .hasMessageContaining("OCTAVO_CLUSTER_SECRET differs");
        assertThat(heard).hasValue(0);
    }

    @Test
    void aClientThatTrustsTheNodeButLacksItsKeyGetsNothing() throws Exception {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setCertificateEntry("node", new Tls(SECRET).certificate());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        KeyStore own = KeyStore.getInstance("JKS");
        own.load(null, null);
        // It even shows the cluster's certificate, which is public.
        own.setKeyEntry(
                "own",
                KeyPairGenerator.getInstance("Ed25519").generateKeyPair().getPrivate(),
                new char[0],
                new Certificate[] {store.getCertificate("node")});
        KeyManagerFactory wrongKey = KeyManagerFactory.getInstance("SunX509");
        wrongKey.init(own, new char[0]);
        for (KeyManager[] keys : Arrays.asList(null, wrongKey.getKeyManagers())) {
            SSLContext tls = SSLContext.getInstance("TLSv1.3");
            tls.init(keys, trust.getTrustManagers(), null);
            RawPeer stranger = nodes.closing(RawPeer.dial(tls, node));
            assertThatThrownBy(stranger::greet)
                    .isInstanceOf(IOException.class)
                    .isNotInstanceOf(SocketTimeoutException.class);
        }
    }

    @Test
    void plainClientsReachNoHandlerAndDoNotFloodTheLog() throws IOException {
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        Logger logger = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        logger.addAppender(log);
        nodes.closing(() -> logger.detachAppender(log));
        Frame question = new Frame.Question(0, WORK.code(), Format.BYTES.encode(Bytes.EMPTY));
        Bytes frames =
                Bytes.concat(List.of(Frame.Greeting.ours(Call.Lane.BULK).head(), question.head(), question.body()));
        for (int i = 0; i < 40; i++) {
            RawPeer stranger = nodes.closing(RawPeer.dialPlain(node));
            stranger.send(i % 2 == 0 ? frames : Bytes.utf8("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"));
            assertThat(stranger.rest().length()).as("at most a TLS alert").isLessThanOrEqualTo(7);
        }
        node.close();
        assertThat(heard).hasValue(0);
        assertThat(log.list)
                .filteredOn(event -> event.getThreadName().contains("eventloop")
                        && event.getLevel().isGreaterOrEqual(Level.INFO))
                .hasSizeBetween(1, 8);
    }

    @Test
    void strangersWhoSitStillGiveWayToAMember() throws IOException {
        RawPeer first = nodes.closing(RawPeer.dialPlain(node));
        for (int i = 0; i < 24; i++) {
            nodes.closing(RawPeer.dialPlain(node));
        }
        assertThat(first.rest()).isEqualTo(Bytes.EMPTY);
        assertThat(echo(nodes.start(), node.address(), noise(1))).isEqualTo(noise(1));
    }

    @Test
    void nothingOnTheWireIsReadable() throws IOException {
        Relay relay = nodes.closing(new Relay(node));
        Bytes text = Bytes.utf8("confidential ".repeat(1_000));
        assertThat(echo(nodes.start(), relay.address(), text)).isEqualTo(text);
        assertThat(new String(relay.recording(), ISO_8859_1))
                .hasSizeGreaterThan(2 * text.length())
                .doesNotContain("confidential", new String(SECRET.characters()));
    }
}
