package io.octavo.s3tests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Transport;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.BucketVersioningStatus;

class BenchTest extends SharedServerTest {
    BenchTest() {
        super(Transport.HTTPS);
    }

    @Test
    void findsTheServerMeasuresInABucketThatIsGivenAndLeavesItAsItWas() throws IOException {
        s3.putBucketVersioning(
                b -> b.bucket(bucket.name()).versioningConfiguration(v -> v.status(BucketVersioningStatus.ENABLED)));
        bucket.put("precious", new byte[1]);

        String json = server.octavo(
                        "bench",
                        "--bucket",
                        bucket.name(),
                        "--size",
                        "100KiB",
                        "--limit",
                        "1MiB",
                        "--duration",
                        "1s",
                        "--ca-bundle",
                        endpoint.certificate().orElseThrow().certificateFile(),
                        "--json")
                .output();

        JsonNode measures = new ObjectMapper().readTree(json).path("measures");
        assertThat(measures.findValuesAsText("operation")).containsExactly("put", "get", "delete");
        assertThat(measures.at("/0/requests").asInt())
                .isBetween(1, 10)
                .isEqualTo(measures.at("/2/requests").asInt());
        assertThat(measures.at("/1/bytesPerSecond").asDouble()).isPositive();
        assertThat(s3.listObjectVersions(b -> b.bucket(bucket.name()))).satisfies(left -> {
            assertThat(left.versions()).extracting(version -> version.key()).containsExactly("precious");
            assertThat(left.deleteMarkers()).isEmpty();
        });
    }
}
