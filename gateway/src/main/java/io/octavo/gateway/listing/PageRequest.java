package io.octavo.gateway.listing;

import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.xml.XmlWriter;
import java.util.List;
import java.util.function.Function;

/** The parameters that all listings share, and the elements in which their answers repeat them. */
record PageRequest(String prefix, String delimiter, int limit, boolean urlEncoded) {
    private static final int PAGE_MAX = 1000;

    static PageRequest of(Call call, String limitParameter) {
        String encoding = call.head().parameter("encoding-type");
        if (encoding != null && !encoding.equals("url")) {
            throw S3Exception.invalidArgument("encoding-type", encoding, "The only encoding type is url.");
        }
        int limit = call.number(limitParameter, 0, Integer.MAX_VALUE).orElse(PAGE_MAX);
        return new PageRequest(
                call.parameter("prefix"), call.parameter("delimiter"), Math.min(limit, PAGE_MAX), encoding != null);
    }

    /** A page of nothing is not truncated, or a client that pages would never finish. */
    <T> Listing<T> fetch(String after, Function<ListQuery, Listing<T>> source) {
        return limit == 0
                ? new Listing<>(List.of(), List.of(), null)
                : source.apply(new ListQuery(prefix, delimiter, after, limit));
    }

    /** Spells a key, or a piece of one, as the client asked. */
    String spell(String key) {
        return urlEncoded ? PercentEncoding.encodePath(key) : key;
    }

    void describe(XmlWriter xml, String limitElement, Listing<?> page) {
        xml.element("Prefix", spell(prefix))
                .element("Delimiter", delimiter.isEmpty() ? null : spell(delimiter))
                .element(limitElement, limit)
                .element("EncodingType", urlEncoded ? "url" : null)
                .element("IsTruncated", page.nextAfter() != null);
    }

    XmlWriter commonPrefixes(XmlWriter xml, Listing<?> page) {
        for (String common : page.commonPrefixes()) {
            xml.start("CommonPrefixes").element("Prefix", spell(common)).end();
        }
        return xml;
    }
}
