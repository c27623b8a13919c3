package io.octavo.s3tests.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.octavo.s3tests.harness.ChildProcess;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The nodes here are bare sockets. A wait for silence is short, as it can only miss a fault and never invent one. */
class SwitchboardTest {
    private static final int PROXY_PORT = 17_002;

    private final Subnet subnet = Subnet.claim();
    private final InetAddress here = subnet.nextHost();
    private final InetAddress there = subnet.nextHost();
    private final ServerSocket listener = new ServerSocket(0, 0, there);
    private final Switchboard switchboard = new Switchboard();
    private final Socket caller;
    private final Socket callee;

    SwitchboardTest() throws IOException {
        for (InetAddress host : List.of(here, there)) {
            switchboard.connect(
                    new InetSocketAddress(host, PROXY_PORT), new InetSocketAddress(host, listener.getLocalPort()));
        }
        caller = call(here);
        callee = listener.accept();
    }

    @AfterEach
    void closeAll() throws IOException {
        for (Closeable each : List.<Closeable>of(caller, callee, listener, switchboard::close, subnet::close)) {
            each.close();
        }
    }

    @Test
    void aCutHoldsOneDirectionUntilItIsMended() throws IOException {
        switchboard.cut(there, here);
        callee.getOutputStream().write(1);
        assertPasses(caller, callee);
        assertSilent(caller);
        switchboard.mend();
        assertThat(next(caller)).isEqualTo(1);
    }

    @Test
    void anIsolatedHostDoesNotEvenHearOfAClose() throws IOException {
        switchboard.isolate(there);
        callee.getOutputStream().write(1);
        caller.shutdownOutput();
        assertSilent(caller);
        assertSilent(callee);
        switchboard.mend();
        assertThat(next(caller)).isEqualTo(1);
        assertThat(next(callee)).isEqualTo(-1);
    }

    @Test
    void aBarredHostCanBeCalledButCannotCall() throws IOException {
        switchboard.barCallsFrom(there);
        assertPasses(callee, caller);
        switchboard.barCallsFrom(here);
        assertThat(next(caller)).isEqualTo(-1);
        try (Socket again = call(here)) {
            assertThat(next(again)).isEqualTo(-1);
        }
    }

    @Test
    void aDelayHoldsBothDirections() throws IOException {
        switchboard.delay(there, Duration.ofMillis(100));
        long startNanos = System.nanoTime();
        assertPasses(caller, callee);
        assertPasses(callee, caller);
        assertThat(Duration.ofNanos(System.nanoTime() - startNanos)).isGreaterThanOrEqualTo(Duration.ofMillis(200));
    }

    @Test
    void keepsTheCallersAddressAndNamesOneThatIsNoNodes() throws IOException {
        InetAddress stranger = subnet.nextHost();
        try (Socket _ = call(stranger);
                Socket accepted = listener.accept()) {
            assertThat(accepted.getInetAddress()).isEqualTo(stranger);
        }
        assertThat(switchboard.strangers()).containsExactly(stranger);
    }

    private Socket call(InetAddress from) throws IOException {
        return new Socket(there, PROXY_PORT, from, 0);
    }

    private static void assertPasses(Socket from, Socket to) throws IOException {
        from.getOutputStream().write(7);
        assertThat(next(to)).isEqualTo(7);
    }

    private static void assertSilent(Socket socket) throws IOException {
        socket.setSoTimeout(100);
        assertThatExceptionOfType(SocketTimeoutException.class).isThrownBy(socket.getInputStream()::read);
    }

    private static int next(Socket socket) throws IOException {
        socket.setSoTimeout((int) ChildProcess.PATIENCE.toMillis());
        return socket.getInputStream().read();
    }
}
