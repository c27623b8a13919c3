package io.octavo.gateway.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.storage.bytes.Bytes;
import java.nio.charset.Charset;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class XmlTest {
    private static void assertMalformed(String document) {
        assertThatThrownBy(() -> XmlReader.parse(Bytes.utf8(document), "A"))
                .isInstanceOfSatisfying(
                        S3Exception.class, e -> assertThat(e.error()).isEqualTo(S3Error.MALFORMED_XML));
    }

    @Test
    void writesTheNamespaceFirstAndTimesAsAwsSpellsThem() {
        Bytes xml = XmlWriter.document("A")
                .start("B")
                .element("Time", Instant.parse("2009-01-02T03:04:05.678Z"))
                .element("Absent", (String) null)
                .element("Size", 5L << 30)
                .etag("abc")
                .finish();

        assertThat(xml.toUtf8())
                .isEqualTo("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                        + "<A xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\"><B><Time>2009-01-02T03:04:05.000Z</Time>"
                        + "<Size>5368709120</Size><ETag>&quot;abc&quot;</ETag></B></A>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"</Key><Key>", "a&amp;b", " edge ", "line\r\nbreak\t", "\1\37", "é日本😀", "]]>"})
    void textComesBackAsItWasWritten(String key) {
        String longKey = key.repeat(500);
        Bytes xml = XmlWriter.document("A").element("Key", longKey).finish();

        assertThat(XmlReader.parse(xml, "A").required("Key").text()).isEqualTo(longKey);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1", "windows-1252"})
    void readsTheEncodingThatADocumentDeclares(String encoding) {
        String xml = "<?xml version=\"1.0\" encoding=\"" + encoding + "\"?>\r\n<A>\r\n <B> é </B></A>";

        XmlElement root = XmlReader.parse(Bytes.wrap(xml.getBytes(Charset.forName(encoding))), "A");

        assertThat(root.required("B").value()).isEqualTo("é");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFF<A><B>x</B></A>",
                "\n  <?xml version=\"1.0\"?><A><B>x</B></A>\n",
                "<s:A xmlns:s=\"urn:any\"><!-- note --><s:B><![CDATA[x]]></s:B></s:A>"
            })
    void readsLeniently(String xml) {
        assertThat(XmlReader.parse(Bytes.utf8(xml), "A").required("B").text()).isEqualTo("x");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "text", "<A>", "<B/>", "<A/><A/>", "<A>&x;</A>", "<!DOCTYPE A [<!ENTITY x \"y\">]><A>&x;</A>"
            })
    void refusesWhatIsNotTheExpectedDocument(String xml) {
        assertMalformed(xml);
    }

    @Test
    void refusesDeepNestingAndFloodsOfElements() {
        assertMalformed("<A>".repeat(5000) + "</A>".repeat(5000));
        assertMalformed("<A>" + "<B/>".repeat(200_000) + "</A>");
    }
}
