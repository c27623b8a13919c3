package io.octavo.gateway.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.error.S3Exception;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ByteRangeTest {
    @ParameterizedTest
    @CsvSource({
        "bytes=0-0, 0, 1",
        "bytes=4-7, 4, 4",
        "bytes=4-, 4, 6",
        "bytes=9-99999999999999999999999, 9, 1",
        "bytes=-3, 7, 3",
        "bytes=-30, 0, 10"
    })
    void clampsARangeToTheObject(String header, long offset, long length) {
        assertThat(ByteRange.ofHeader(header, 10)).isEqualTo(new ByteRange(offset, length));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "bytes=", "bytes=-", "bytes=5-4", "bytes=a-b", "bytes=0-1,3-4", "items=0-1", "bytes=--1"})
    void ignoresWhatIsNotOneRange(String header) {
        assertThat(ByteRange.ofHeader(header, 10)).isNull();
    }

    @ParameterizedTest
    @CsvSource({"bytes=10-, 10", "bytes=-0, 10", "bytes=0-0, 0"})
    void refusesARangeOutsideTheObject(String header, long size) {
        assertThatThrownBy(() -> ByteRange.ofHeader(header, size))
                .isInstanceOfSatisfying(
                        S3Exception.class,
                        e -> assertThat(e.headers()).containsEntry("Content-Range", "bytes */" + size));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0-2", "bytes=0", "bytes=2-", "bytes=-2", "bytes=3-2", "bytes=0-2,3-5", "bytes=0-10"})
    void aCopyTakesOnlyAnExactRange(String header) {
        assertThatThrownBy(() -> ByteRange.ofCopyHeader(header, 10)).isInstanceOf(S3Exception.class);
    }
}
