package io.octavo.s3tests.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Needs a {@code python3} that has boto3. Over HTTPS, boto3 sends its checksums as trailers. */
@ParameterizedClass
@EnumSource(Transport.class)
class Boto3Test extends SharedServerTest {
    Boto3Test(Transport transport) {
        super(transport);
    }

    @Test
    void transfersPresignsVersionsEncryptsAndAssumesARole(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("large.bin"), Content.random(1, 9 * Content.MIB));

        Programs.withBoto3(folder, endpoint)
                .arguments(Path.of("src/test/python/boto3_tour.py").toAbsolutePath(), bucket.name(), file)
                .run()
                .output();

        bucket.assertHolds("copy", Files.readAllBytes(file));
        assertThat(bucket.keys()).containsExactly("copy", "inbox/presigned", "large");
    }
}
