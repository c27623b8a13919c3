package io.octavo.gateway.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Upload;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.remote.RemoteReply;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Looks at a template before it is set, so that a mistake is refused at once and the bucket stays as it is. */
public final class TemplateProbe {
    private TemplateProbe() {}

    /**
     * What the template is like.
     *
     * @param versioned false only if it says that it has never had versioning, or does not know of it
     * @param isSelf whether the URL leads back to the bucket itself
     */
    public record Findings(boolean versioned, boolean locking, boolean isSelf) {}

    /** Throws a {@link TemplateException} if it cannot be listed. */
    public static Findings of(URI url, @Nullable ClientKey key, Catalog catalog, Bucket bucket) {
        try (RemoteBucket remote = new RemoteBucket(url, key, () -> false)) {
            if (isSelf(remote, catalog, bucket)) {
                return new Findings(false, false, true);
            }
            RemoteListing.fetch(remote, new ListQuery("", "", "", 1), null, bucket.owner());
            boolean versioned = remote.ask(
                    remote.get().query("versioning", ""),
                    reply -> reply.status() == 200
                            ? reply.xml("VersioningConfiguration")
                                    .optional("Status")
                                    .isPresent()
                            : reply.status() != 501);
            boolean locking = remote.ask(
                    remote.get().query("object-lock", ""), reply -> contains(reply, "ObjectLockEnabled>Enabled<"));
            return new Findings(versioned, locking, false);
        }
    }

    /** No address tells that, with proxies and other nodes about. An upload that is begun here and shows there does. */
    private static boolean isSelf(RemoteBucket remote, Catalog catalog, Bucket bucket) {
        ObjectName name = new ObjectName(bucket.id(), "octavo-probe-" + UUID.randomUUID());
        Upload upload =
                catalog.uploads().begin(name, new Attributes(bucket.owner(), List.of(), List.of()), null, List.of());
        try {
            return remote.ask(
                    remote.get().query("uploads", "").query("prefix", name.key()),
                    reply -> contains(reply, upload.id()));
        } finally {
            catalog.uploads().abort(name, upload.id());
        }
    }

    private static boolean contains(RemoteReply reply, String text) throws IOException {
        return reply.status() == 200 && new String(reply.body().readNBytes(64 << 10), UTF_8).contains(text);
    }
}
