package io.octavo.gateway.template;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.template.Template;
import io.octavo.gateway.remote.RemoteRequest;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RawText;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** ListObjectsV2 on a template. A page that could make a merge lose or repeat a key is a failure. */
final class RemoteListing {
    private RemoteListing() {}

    static Template.Page fetch(RemoteBucket remote, ListQuery query, @Nullable String token, UserId owner) {
        RemoteRequest request = remote.get()
                .query("list-type", "2")
                .query("encoding-type", "url")
                .query("max-keys", Integer.toString(query.limit()));
        request = with(with(request, "prefix", query.prefix()), "delimiter", query.delimiter());
        // Some servers refuse a marker that lies outside the prefix.
        if (token != null) {
            request = request.query("continuation-token", token);
        } else if (query.after().startsWith(query.prefix())) {
            request = with(request, "start-after", query.after());
        } else if (Bytes.utf8(query.after()).compareTo(Bytes.utf8(query.prefix())) > 0) {
            return new Template.Page(List.of(), List.of(), null);
        }
        return remote.ask(request, reply -> read(reply.orThrow().xml("ListBucketResult"), query, token, owner));
    }

    private static RemoteRequest with(RemoteRequest request, String name, String value) {
        return value.isEmpty() ? request : request.query(name, value);
    }

    private static Template.Page read(XmlElement xml, ListQuery query, @Nullable String token, UserId owner)
            throws IOException {
        UnaryOperator<String> spelling = text(xml, "EncodingType").equals("url")
                ? name -> PercentEncoding.decodeQuery(RawText.of(name))
                : name -> name;
        List<ObjectSummary> entries = new ArrayList<>();
        for (XmlElement entry : xml.all("Contents")) {
            long size = Decimal.parse(text(entry, "Size"));
            Instant modified = HttpDates.parseIso(text(entry, "LastModified"));
            if (size < 0 || modified == null) {
                throw new IOException("a listed object has no size or no time");
            }
            Digests digests = new Digests(RemoteHead.etag(text(entry, "ETag")), null);
            entries.add(new ObjectSummary(
                    spelling.apply(entry.required("Key").text()),
                    true,
                    S3Template.NULL_VERSION,
                    size,
                    RemoteHead.storable(modified),
                    digests,
                    owner));
        }
        List<String> prefixes = xml.all("CommonPrefixes").stream()
                .map(common -> spelling.apply(common.required("Prefix").text()))
                .toList();
        requireAscending(entries.stream().map(ObjectSummary::key).toList(), query.prefix());
        requireAscending(prefixes, query.prefix());
        String next =
                xml.optional("NextContinuationToken").orElse(XmlElement.ABSENT).text();
        boolean truncated = xml.required("IsTruncated").flag();
        if (truncated && (next.isEmpty() || next.equals(token))) {
            throw new IOException("its listing is cut short, and does not say where it goes on");
        }
        return new Template.Page(entries, prefixes, truncated ? next : null);
    }

    private static void requireAscending(List<String> names, String prefix) throws IOException {
        Bytes last = Bytes.EMPTY;
        for (String name : names) {
            Bytes bytes = Bytes.utf8(name);
            if (bytes.compareTo(last) <= 0 || !name.startsWith(prefix)) {
                throw new IOException("its listing is not in the order of UTF-8 bytes, or strays from the prefix");
            }
            last = bytes;
        }
    }

    private static String text(XmlElement xml, String child) {
        return xml.optional(child).map(XmlElement::value).orElse("");
    }
}
