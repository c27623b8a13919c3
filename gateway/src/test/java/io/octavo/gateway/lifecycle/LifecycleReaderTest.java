package io.octavo.gateway.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.lifecycle.LifecycleRule;
import io.octavo.gateway.error.S3Exception;
import io.octavo.storage.bytes.Bytes;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LifecycleReaderTest {
    private static final String ALL = "<Filter/>";
    private static final String EXPIRE = "<Expiration><Days>1</Days></Expiration>";

    /** A rule that is misread deletes what was meant to stay, so each doubtful one must be refused. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                EXPIRE + "| either a <Filter> or a <Prefix>",
                "<Prefix>a</Prefix>" + ALL + EXPIRE + "| either a <Filter> or a <Prefix>",
                "<Filter>logs/</Filter>" + EXPIRE + "| holds one test",
                "<Filter><And>logs/</And></Filter>" + EXPIRE + "| holds only tests",
                "<Filter><prefix>a</prefix></Filter>" + EXPIRE + "| <prefix> is not expected",
                "<Filter><Prefix>a</Prefix><ObjectSizeLessThan>1</ObjectSizeLessThan></Filter>" + EXPIRE
                        + "| into an <And>",
                "<Filter><ObjectSizeLessThan>1k</ObjectSizeLessThan></Filter>" + EXPIRE + "| number of bytes",
                ALL + "| at least one action",
                ALL + "<Expiration/>| is empty",
                ALL + "<Expiration><Days>0</Days></Expiration>| from 1 to",
                ALL + "<Expiration><Date>2030-01-01T01:00:00Z</Date></Expiration>| a midnight",
                ALL + "<Expiration><Days>1</Days><Date>2030-01-01</Date></Expiration>| only one of",
                ALL
                        + "<NoncurrentVersionExpiration><NewerNoncurrentVersions>1</NewerNoncurrentVersions></NoncurrentVersionExpiration>| no <NoncurrentDays>",
                ALL + EXPIRE
                        + "<Transition><Days>1</Days><StorageClass>GLACIER</StorageClass></Transition>| not implemented",
                "<Filter><Tag><Key>k</Key><Value/></Tag></Filter><AbortIncompleteMultipartUpload><DaysAfterInitiation>1</DaysAfterInitiation></AbortIncompleteMultipartUpload>| by tags or by size"
            })
    void aDoubtfulRuleIsRefusedWithItsCause(String rule, String cause) {
        assertThatThrownBy(() -> LifecycleReader.read(Bytes.utf8(document(rule, 1))))
                .isInstanceOf(S3Exception.class)
                .hasMessageContaining(cause);
    }

    @Test
    void thereMayBeAThousandRulesAndEachGetsAnId() {
        assertThat(LifecycleReader.read(Bytes.utf8(document(ALL + EXPIRE, 1000)))
                        .rules())
                .hasSize(1000)
                .map(LifecycleRule::id)
                .doesNotHaveDuplicates();
        assertThatThrownBy(() -> LifecycleReader.read(Bytes.utf8(document(ALL + EXPIRE, 1001))))
                .hasMessageContaining("1 to 1000");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, UTF-8", "UTF-16LE, ''", "UTF-16LE, utf-16", "UTF-16BE, UTF-16", "UTF-16LE, UTF-8"})
    void aWindowsEditorChangesNothing(Charset saved, String declared) {
        String clean = document("\n<ID>grün</ID>\n<Filter>\n<Prefix>ü/</Prefix>\n</Filter>\n" + EXPIRE, 1);
        String declaration = declared.isEmpty() ? "" : "<?xml version=\"1.0\" encoding=\"" + declared + "\"?>\n";
        Bytes sent = Bytes.wrap(
                ("\uFEFF" + declaration + clean).replace("\n", "\r\n").getBytes(saved));

        assertThat(LifecycleReader.read(sent)).isEqualTo(LifecycleReader.read(Bytes.utf8(clean)));
    }

    private static String document(String rule, int count) {
        return "<LifecycleConfiguration>" + ("<Rule><Status>Enabled</Status>" + rule + "</Rule>").repeat(count)
                + "</LifecycleConfiguration>";
    }
}
