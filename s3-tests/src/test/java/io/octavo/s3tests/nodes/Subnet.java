package io.octavo.s3tests.nodes;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.security.SecureRandom;
import java.util.random.RandomGenerator;

/** A range of loopback addresses, 127.x.y.*, that no other run of these tests uses while this is open. */
final class Subnet implements AutoCloseable {
    private static final int CLAIM_PORT = 17_999;
    private static final int ATTEMPTS = 20;

    private final ServerSocket claim;
    private int lastHost;

    private Subnet(ServerSocket claim) {
        this.claim = claim;
    }

    /** Whoever listens on the range's last address has the range. */
    static Subnet claim() throws IOException {
        RandomGenerator random = new SecureRandom();
        for (int attempt = 1; ; attempt++) {
            String address = "127.%d.%d.254".formatted(random.nextInt(16, 250), random.nextInt(256));
            try {
                return new Subnet(new ServerSocket(CLAIM_PORT, 1, InetAddress.ofLiteral(address)));
            } catch (BindException taken) {
                if (attempt == ATTEMPTS) {
                    throw new IOException("The cluster tests need all of 127.0.0.0/8 on loopback, as Linux has", taken);
                }
            }
        }
    }

    /** The addresses that end in 1, 2, 3 and so on. */
    InetAddress nextHost() {
        return InetAddress.ofLiteral(claim.getInetAddress().getHostAddress().replaceFirst("254$", "" + ++lastHost));
    }

    @Override
    public void close() throws IOException {
        claim.close();
    }
}
