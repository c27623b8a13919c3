package io.octavo.gateway.template;

import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.template.Template;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.remote.RemoteException;
import io.octavo.gateway.remote.RemoteRequest;
import io.octavo.gateway.xml.XmlElement;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A bucket on an S3 server, as the template of one here. */
record S3Template(RemoteBucket remote, Bucket bucket, Ciphers ciphers) implements Template {
    static final Version NULL_VERSION = new Version(0, false, false);

    @Override
    public Page list(ListQuery query, @Nullable String token) {
        return RemoteListing.fetch(remote, query, token, bucket.owner());
    }

    @Override
    public Optional<Original> find(String key) {
        RemoteRequest head = remote.of("HEAD", key).header("x-amz-checksum-mode", "ENABLED");
        return remote.ask(
                        head,
                        reply -> reply.status() / 100 == 4
                                ? Optional.<RemoteHead>empty()
                                : Optional.of(RemoteHead.of(reply.orThrow())))
                .or(() -> requireAbsent(key))
                .map(found -> new S3Original(remote, bucket, ciphers, key, describe(key, found), found.isEncrypted()));
    }

    /** The answer to a HEAD has no body, so it does not tell a missing key from a missing bucket or from a proxy's 404. */
    private Optional<RemoteHead> requireAbsent(String key) {
        return remote.ask(remote.of("GET", key), reply -> {
            try {
                reply.orThrow();
            } catch (RemoteException refusal) {
                if (refusal.status() == 404 && refusal.code().equals("NoSuchKey")) {
                    return Optional.empty();
                }
                throw refusal;
            }
            return Optional.of(RemoteHead.of(reply));
        });
    }

    private ObjectInfo describe(String key, RemoteHead head) {
        int parts = PartSizes.areTold(remote, key, head.digests().etag())
                ? PartSizes.countOf(head.digests().etag())
                : 0;
        Attributes attributes = head.attributes(bucket.owner()).withTags(tags(key, head));
        return new ObjectInfo(
                NULL_VERSION,
                head.size(),
                head.modified(),
                head.digests(),
                attributes,
                parts == 0 ? null : UPLOAD_ID,
                parts,
                null);
    }

    /** Not every server counts tags in its headers. A key that may not read them is refused, since they would be lost. */
    private List<Attributes.Field> tags(String key, RemoteHead head) {
        return remote.ask(remote.of("GET", key).query("tagging", ""), reply -> {
            boolean hasNone =
                    reply.status() == 501 || reply.status() == 405 || (reply.status() == 403 && remote.isAnonymous());
            if (hasNone && !head.countsTags()) {
                return List.of();
            }
            try {
                return reply.orThrow().xml("Tagging").optional("TagSet").orElse(XmlElement.ABSENT).all("Tag").stream()
                        .map(tag -> new Attributes.Field(
                                tag.required("Key").text(),
                                tag.optional("Value").orElse(XmlElement.ABSENT).text()))
                        .sorted(Comparator.comparing(Attributes.Field::name))
                        .toList();
            } catch (RemoteException refusal) {
                if (refusal.code().startsWith("NoSuchTagSet")) {
                    return List.of();
                }
                throw refusal;
            }
        });
    }
}
