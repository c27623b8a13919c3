package io.octavo.gateway.encryption;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.lifecycle.Filter;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.cluster.lifecycle.LifecycleRule;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.secret.Encryption;
import io.octavo.gateway.access.Acl;
import io.octavo.gateway.access.Ownership;
import io.octavo.gateway.access.PublicAccessBlock;
import io.octavo.gateway.tagging.TaggingOperations;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The golden file has a line for each binary setting of a bucket: its name, then its bytes in hex. */
class SettingsFormatTest {
    @Test
    void opensVersion1() throws IOException {
        Map<BucketSetting, Bytes> settings =
                Files.readAllLines(Path.of("src/test/resources/golden/settings-v1.txt")).stream()
                        .map(line -> line.split(" ", 2))
                        .collect(Collectors.toMap(
                                line -> BucketSetting.valueOf(line[0]),
                                line -> Bytes.wrap(HexFormat.of().parseHex(line[1]))));
        Bucket bucket = new Bucket(new BucketId(1), "bucket", UserId.ROOT, "", Instant.EPOCH, settings);
        List<Attributes.Field> tags = List.of(new Attributes.Field("k", "v"));

        assertThat(Acl.of(bucket).grants()).containsExactly(Grant.toUser(new UserId("id"), Grant.Right.READ));
        assertThat(Ownership.of(bucket)).isEqualTo(Ownership.BUCKET_OWNER_PREFERRED);
        assertThat(PublicAccessBlock.of(bucket)).isEqualTo(new PublicAccessBlock(true, false, true, true));
        assertThat(BucketEncryption.of(bucket))
                .isEqualTo(new BucketEncryption(new KeyChoice(Encryption.Scheme.KMS, "key"), false, true));
        assertThat(TaggingOperations.decode(settings.get(BucketSetting.TAGS))).isEqualTo(tags);
        assertThat(Lifecycle.decode(settings.get(BucketSetting.LIFECYCLE)).rules())
                .containsExactly(new LifecycleRule(
                        "id", true, new Filter(false, "p/", tags, 1L, 2L), Instant.EPOCH, 3, false, 4, 5, 6));
    }
}
