package io.octavo.gateway.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.TimeSpan;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Against a server in memory that misbehaves as told. */
class BenchCommandTest {
    private final Map<String, byte[]> stored = new ConcurrentHashMap<>();
    private final AtomicInteger puts = new AtomicInteger();
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private HttpServer server;
    private UnaryOperator<byte[]> damage = bytes -> bytes;
    private int everyOtherPut = 200;
    private int deletes = 204;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0, "/", this::answer);
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            byte[] body = exchange.getRequestBody().readAllBytes();
            switch (exchange.getRequestMethod()) {
                case "PUT" -> {
                    stored.put(path, body);
                    exchange.sendResponseHeaders(puts.incrementAndGet() % 2 == 0 ? everyOtherPut : 200, -1);
                }
                case "GET" -> {
                    byte[] bytes = damage.apply(stored.get(path).clone());
                    exchange.sendResponseHeaders(200, bytes.length);
                    exchange.getResponseBody().write(bytes);
                }
                default -> {
                    if (deletes == 204) {
                        stored.remove(path);
                    }
                    exchange.sendResponseHeaders(deletes, -1);
                }
            }
        }
    }

    private int bench(String... flags) {
        List<String> arguments = new ArrayList<>(
                List.of("http://127.0.0.1:" + server.getAddress().getPort()));
        arguments.addAll(List.of("--size", "20001", "--limit", "120006", "--clients", "2", "--json"));
        arguments.addAll(List.of(flags));
        return new CommandLine(new BenchCommand(Map.of("AWS_ACCESS_KEY_ID", "id", "AWS_SECRET_ACCESS_KEY", "secret")))
                .registerConverter(Address.class, Address::parse)
                .registerConverter(ByteSize.class, ByteSize::parse)
                .registerConverter(Duration.class, TimeSpan::parse)
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .setExecutionExceptionHandler((failure, _, _) -> {
                    err.write(failure.getMessage());
                    return ((CommandException) failure).exit().code();
                })
                .execute(arguments.toArray(String[]::new));
    }

    @Test
    void putsThatAreTurnedAwayAreErrorsAndAreStillCleanedUp() throws IOException {
        everyOtherPut = 503;

        assertThat(bench("--duration", "1s")).isOne();

        JsonNode put = new ObjectMapper().readTree(out.toString()).at("/measures/0");
        assertThat(put.path("errors").asInt()).isPositive();
        assertThat(put.path("requests").asInt() + put.path("errors").asInt()).isEqualTo(puts.get() - 1);
        assertThat(stored).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 0, 1})
    void anAnswerThatIsShortChangedOrLongEndsTheRun(int excess) {
        damage = bytes -> {
            bytes[bytes.length - 1] ^= (byte) (excess == 0 ? 1 : 0);
            return Arrays.copyOf(bytes, bytes.length + excess);
        };

        assertThat(bench()).isOne();

        assertThat(err.toString()).contains("other bytes than were put");
        assertThat(puts).as("the bucket, and the objects that fit the limit").hasValue(7);
        assertThat(stored).isEmpty();
    }

    @Test
    void whatCannotBeDeletedIsNamed() {
        damage = _ -> new byte[1];
        deletes = 403;

        assertThat(bench("--bucket", "given")).isOne();

        assertThat(err.toString()).containsPattern("Remove http://\\S+/given/octavo-bench-\\w+/ yourself.*403");
        assertThat(stored.values().stream().map(Bytes::wrap)).hasSize(6).doesNotHaveDuplicates();
    }

    @Test
    void percentilesAreWithinAPercent() {
        Latencies latencies = new Latencies();
        assertThat(latencies.millis(0.5)).isZero();
        IntStream.rangeClosed(1, 1000).forEach(millis -> latencies.add(millis * 1_000_000L));

        assertThat(latencies.millis(0.5)).isBetween(495.0, 505.0);
        assertThat(latencies.millis(0.99)).isBetween(980.0, 1000.0);
        assertThat(latencies.millis(1)).isBetween(990.0, 1010.0);
    }
}
