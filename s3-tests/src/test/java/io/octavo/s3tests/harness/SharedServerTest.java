package io.octavo.s3tests.harness;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import software.amazon.awssdk.services.s3.S3Client;

/** Gives each test a new bucket on a server that the whole run shares. Such a test may not stop or damage the server. */
@ExtendWith(SharedServers.Resolver.class)
public abstract class SharedServerTest {
    /** The server's name for virtual-hosted requests. It appears in Host headers only, and is never looked up. */
    protected static final String DOMAIN = "s3.octavo.test";

    private final Transport transport;

    protected Server server;
    protected Endpoint endpoint;
    protected S3Client s3;
    protected TestBucket bucket;

    protected SharedServerTest() {
        this(Transport.HTTP);
    }

    protected SharedServerTest(Transport transport) {
        this.transport = transport;
    }

    @BeforeEach
    final void createBucket(SharedServers servers) throws IOException, GeneralSecurityException {
        server = servers.get(transport);
        endpoint = server.endpoint();
        s3 = server.s3();
        bucket = TestBucket.create(s3, "test-" + UUID.randomUUID());
    }
}
