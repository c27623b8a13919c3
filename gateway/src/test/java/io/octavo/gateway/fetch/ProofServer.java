package io.octavo.gateway.fetch;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.bao.Proof;
import io.octavo.cluster.bao.ProofWriter;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.bao.TreeBuilder;
import io.octavo.cluster.blake3.Hash;
import io.octavo.gateway.remote.MockServer;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Serves the proofs of one object, with the faults that a test switches on. */
final class ProofServer implements HttpHandler {
    final byte[] content;
    final Hash hash;
    final AtomicLong contentBytesSent = new AtomicLong();
    final AtomicInteger pendingAnswers = new AtomicInteger();
    volatile long wrongByte = -1;
    volatile int answerBytesMax = Integer.MAX_VALUE;

    private final Bytes tree;

    ProofServer(int size) {
        content = new byte[size];
        new SplittableRandom(size).nextBytes(content);
        TreeBuilder builder = new TreeBuilder(Subtree.GROUP_BYTES, Frontier.START);
        builder.update(Bytes.wrap(content));
        hash = builder.finish();
        tree = builder.takeTree();
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        if (pendingAnswers.getAndDecrement() > 0) {
            MockServer.answer(exchange, 503, Bytes.utf8("<Error><Code>HashPending</Code></Error>"));
            return;
        }
        String[] ends = exchange.getRequestHeaders()
                .getFirst("Range")
                .substring("bytes=".length())
                .split("-", -1);
        long first = ends[0].isEmpty() ? content.length : Long.parseLong(ends[0]);
        Proof proof =
                Proof.of(Subtree.root(content.length, Subtree.GROUP_BYTES), first, Long.parseLong(ends[1]) - first + 1);
        Encoder out = new Encoder();
        new ProofWriter(proof, (offset, length) -> tree.slice((int) offset, length), out::raw)
                .accept(read(proof.from(), (int) (proof.to() - proof.from())));
        Bytes body = out.finish();
        exchange.getResponseHeaders().add("Content-Type", Proof.MEDIA_TYPE);
        MockServer.answer(exchange, 200, body.slice(0, Math.min(body.length(), answerBytesMax)));
    }

    private Bytes read(long offset, int length) {
        byte[] group = Arrays.copyOfRange(content, (int) offset, (int) offset + length);
        if (wrongByte >= offset && wrongByte < offset + length) {
            group[(int) (wrongByte - offset)] ^= 1;
        }
        contentBytesSent.addAndGet(length);
        return Bytes.wrap(group);
    }
}
