package io.octavo.s3tests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Store;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"--erasure, block-9-9", "--memory, plenty", "--no-such-flag, --no-such-flag"})
    void aBadFlagIsNamedAndNoDiskIsTouched(String flag, String value) throws IOException {
        Store store = Store.create(folder, 1);

        assertThat(store.serve().arguments(flag, value).run().refusal(2)).contains(value);
        assertThat(store.disk(0)).isEmptyDirectory();
    }

    @Test
    void javaOptionsMayChooseAnotherCollectorAndTakeSeveralLines() throws IOException {
        Command help = Command.octavo(folder)
                .variable("OCTAVO_JAVA_OPTS", "-XX:+UseG1GC\n-Xlog:gc")
                .arguments("serve", "--help");

        assertThat(help.run().output()).contains("Using G1");
    }

    @Test
    void aMissingCertificateIsNamed() throws IOException {
        Command serve =
                Store.create(folder, 1).serve().arguments("--tls-cert", "absent.pem", "--tls-key", "absent.pem");

        assertThat(serve.run().refusal(2)).contains("absent.pem");
    }

    @Test
    void aPortThatIsTakenIsNamedBeforeAStoreIsMade() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"))) {
            String address = "127.0.0.1:" + taken.getLocalPort();
            Command serve = Command.octavo(folder)
                    .arguments("serve", "disk", "--address", address, "--admin-address", "127.0.0.1:0");

            assertThat(serve.run().refusal(1)).contains(address, "choose another with --address");
            assertThat(folder.resolve("disk")).doesNotExist();
        }
    }
}
