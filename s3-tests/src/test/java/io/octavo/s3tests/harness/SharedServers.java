package io.octavo.s3tests.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/** One server for each transport, started on first use and kept until the last test has run. */
final class SharedServers implements AutoCloseable {
    private final Map<Transport, Server> servers = new EnumMap<>(Transport.class);
    private final List<Path> roots = new ArrayList<>();

    synchronized Server get(Transport transport) throws IOException, GeneralSecurityException {
        if (!servers.containsKey(transport)) {
            Path root = Files.createTempDirectory("octavo-shared");
            roots.add(root);
            Command serve = Store.create(root, 8)
                    .serve()
                    .optimizingLoops()
                    .arguments("--domain", SharedServerTest.DOMAIN, "--lifecycle-day", "1s");
            servers.put(
                    transport,
                    switch (transport) {
                        case HTTP -> Server.start(serve);
                        case HTTPS -> Server.startWithTls(serve, new TestCertificate(root));
                    });
        }
        return servers.get(transport);
    }

    @Override
    public synchronized void close() throws IOException {
        for (Server server : servers.values()) {
            server.close();
        }
        for (Path root : roots) {
            Folders.empty(root);
            Files.delete(root);
        }
    }

    /** Keeps the servers in JUnit's root store, which closes them at the end of the run. */
    static final class Resolver extends TypeBasedParameterResolver<SharedServers> {
        @Override
        public SharedServers resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return context.getRoot()
                    .getStore(ExtensionContext.Namespace.GLOBAL)
                    .getOrComputeIfAbsent(SharedServers.class, _ -> new SharedServers(), SharedServers.class);
        }
    }
}
