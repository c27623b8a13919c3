package io.octavo.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.ByteSize;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class ServeFlagsTest {
    @ParameterizedTest
    @CsvSource({
        "disk, 1GiB",
        "disk --cluster-address=127.0.0.1:9002, 128MiB",
        "disk --split-size=5MiB, 5MiB",
        "disk --split-size=5MiB --cluster-address=127.0.0.1:9002, 5MiB"
    })
    void aLoneNodeSplitsLaterThanAClusterUnlessItIsTold(String arguments, String limit) {
        ServeFlags flags = new ServeFlags();
        new CommandLine(flags)
                .registerConverter(ByteSize.class, ByteSize::parse)
                .registerConverter(Address.class, Address::parse)
                .parseArgs(arguments.split(" "));

        assertThat(flags.node(Map.of("OCTAVO_CLUSTER_SECRET", "s".repeat(64)))
                        .splits()
                        .tableBytes())
                .isEqualTo(ByteSize.parse(limit).bytes());
    }
}
