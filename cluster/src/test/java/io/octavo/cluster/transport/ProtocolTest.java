package io.octavo.cluster.transport;

import static io.octavo.cluster.transport.Nodes.ECHO;
import static io.octavo.cluster.transport.Nodes.PATIENCE;
import static io.octavo.cluster.transport.Nodes.SECRET;
import static io.octavo.cluster.transport.Nodes.echo;
import static io.octavo.cluster.transport.Nodes.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.Unpooled;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.io.InputStream;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ProtocolTest {
    private static final List<Frame> FRAMES = List.of(
            Frame.Greeting.ours(Call.Lane.BULK),
            new Frame.Ping(),
            new Frame.Question(258, 33, Bytes.utf8("why")),
            new Frame.Answer(258, Bytes.utf8("because")),
            new Frame.Failure(259, Fault.FENCED, "too old"));

    @RegisterExtension
    final Nodes nodes = new Nodes();

    @Test
    void readsAndWritesVersionOne() throws IOException {
        Bytes golden;
        try (InputStream file = getClass().getResourceAsStream("/golden/wire-1.bin")) {
            golden = Bytes.wrap(file.readAllBytes());
        }
        Encoder written = new Encoder();
        FRAMES.forEach(frame -> written.raw(frame.head()).raw(frame.body()));
        assertThat(written.finish()).isEqualTo(golden);
        for (int step = 1; step <= golden.length(); step++) {
            FrameReader reader = new FrameReader();
            List<Frame> read = new ArrayList<>();
            for (int from = 0; from < golden.length(); from += step) {
                reader.add(Unpooled.wrappedBuffer(golden.array(), from, Math.min(step, golden.length() - from)));
                for (Frame frame = reader.next(); frame != null; frame = reader.next()) {
                    read.add(frame);
                }
            }
            assertThat(read).isEqualTo(FRAMES);
        }
    }

    @Test
    void derivesTheKeyOfVersionOne() {
        assertThat(HexFormat.of()
                        .formatHex(new Tls(SECRET).certificate().getPublicKey().getEncoded()))
                .isEqualTo("302a300506032b6570032100ce659658680c06534d58846ffb89e36ee566e98addfd9f5ed510ea007f4cb928");
    }

    @Test
    void aLaterReleaseIsUnderstoodIfItAlsoSpeaksOurVersion() throws IOException {
        RawPeer later = nodes.closing(RawPeer.dial(RawPeer.MEMBER, nodes.start()));
        later.send(framed(new Encoder().u8(0).u8(1).u8(5).string("EXPRESS").u64(7)));
        later.send(new Frame.Question(1, ECHO.code(), Format.BYTES.encode(noise(1))));
        assertThat(later.read()).isInstanceOf(Frame.Greeting.class);
        assertThat(later.read()).isEqualTo(new Frame.Answer(1, Format.BYTES.encode(noise(1))));
        assertThat(Frame.decode(
                        new Encoder().u8(4).u64(1).string("NOVEL").string("why").finish()))
                .isEqualTo(new Frame.Failure(1, Fault.UNAVAILABLE, "why"));
    }

    @Test
    void aPeerWithNoVersionInCommonIsNamed() throws IOException {
        ServerSocket server = nodes.closing(RawPeer.listen());
        CompletableFuture<Bytes> call =
                nodes.start().call("127.0.0.1:" + server.getLocalPort(), ECHO, Bytes.EMPTY, PATIENCE);
        nodes.closing(RawPeer.over(server.accept())).send(new Frame.Greeting(2, 3, Call.Lane.BULK));
        assertThatThrownBy(() -> Futures.await(call))
                .matches(Fault.UNAVAILABLE::isOf)
                .hasMessageContaining("it speaks versions 2 to 3 of the protocol, and this node 1 to 1");
    }

    @Test
    void aMalformedFrameClosesItsConnectionOnly() throws IOException {
        VertxNetwork node = nodes.start();
        for (Bytes malformed : List.of(
                new Encoder().u32(0).finish(),
                new Encoder().u32(-1).finish(),
                new Encoder().u32(Frame.BYTES_MAX + 1).finish(),
                framed(new Encoder().u8(9)),
                framed(new Encoder().u8(1).u8(0)),
                framed(new Encoder().u8(2).u32(0)),
                new Frame.Answer(1, Bytes.EMPTY).head(),
                Frame.Greeting.ours(Call.Lane.BULK).head())) {
            RawPeer peer = nodes.closing(RawPeer.dial(RawPeer.MEMBER, node)).greet();
            peer.send(malformed);
            assertThat(peer.rest()).isEqualTo(Bytes.EMPTY);
        }
        RawPeer rude = nodes.closing(RawPeer.dial(RawPeer.MEMBER, node));
        assertThat(rude.read()).isInstanceOf(Frame.Greeting.class);
        rude.send(new Frame.Question(1, ECHO.code(), Format.BYTES.encode(Bytes.EMPTY)));
        assertThat(rude.rest()).isEqualTo(Bytes.EMPTY);
        assertThat(echo(nodes.start(), node.address(), noise(1))).isEqualTo(noise(1));
    }

    private static Bytes framed(Encoder fields) {
        return new Encoder().u32(fields.finish().length()).raw(fields.finish()).finish();
    }
}
