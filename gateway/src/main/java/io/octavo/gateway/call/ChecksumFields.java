package io.octavo.gateway.call;

import io.octavo.cluster.digest.Checksum;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/** Writes a checksum, if there is one, as headers or as elements. */
public final class ChecksumFields {
    private ChecksumFields() {}

    public static Response value(Response response, @Nullable Checksum checksum) {
        return checksum == null
                ? response
                : response.header(ChecksumText.header(checksum.algorithm()), ChecksumText.format(checksum));
    }

    public static Response type(Response response, @Nullable Checksum checksum) {
        return checksum == null ? response : response.header(ChecksumText.TYPE_HEADER, ChecksumText.type(checksum));
    }

    public static XmlWriter value(XmlWriter xml, @Nullable Checksum checksum) {
        return checksum == null
                ? xml
                : xml.element(ChecksumText.element(checksum.algorithm()), ChecksumText.format(checksum));
    }

    public static XmlWriter valueAndType(XmlWriter xml, @Nullable Checksum checksum) {
        return checksum == null ? xml : value(xml, checksum).element("ChecksumType", ChecksumText.type(checksum));
    }
}
