package io.octavo.s3tests.commands;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublicUrlTest {
    @Test
    void aRequestSignedForThePublicUrlSurvivesAProxyThatRewritesHost(@TempDir Path folder) throws IOException {
        Command serve = Store.create(folder, 1).serve().arguments("--public-url", "https://files.octavo.test");
        try (Server server = Server.start(serve)) {
            signedFor("files.octavo.test", server.endpoint()).send().expect(200);
            signedFor("other.octavo.test", server.endpoint()).send().expectError(403, "SignatureDoesNotMatch");
        }
    }

    private static RawRequest signedFor(String host, Endpoint endpoint) {
        return new RawRequest(endpoint, "GET", "/")
                .header("host", host)
                .signed()
                .header("host", endpoint.uri().getAuthority());
    }
}
