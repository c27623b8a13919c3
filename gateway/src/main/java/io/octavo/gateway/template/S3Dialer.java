package io.octavo.gateway.template;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.template.Template;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.encryption.Ciphers;
import java.net.URI;
import java.time.Duration;

/** Keeps the connections to templates. One that it forgets ends by itself when its last transfer has. */
public final class S3Dialer implements Template.Dialer, AutoCloseable {
    private final Cache<Source.Remote, RemoteBucket> remotes = Caffeine.newBuilder()
            .maximumSize(64)
            .expireAfterAccess(Duration.ofMinutes(10))
            .executor(Runnable::run)
            .build();
    private volatile boolean closed;

    @Override
    public Template dial(Catalog catalog, Bucket bucket, Source.Remote source) {
        Ciphers ciphers = new Ciphers(catalog.masterKeys());
        RemoteBucket remote = remotes.getIfPresent(source);
        if (remote == null) {
            ClientKey key = TemplateKeys.open(ciphers, bucket.id(), source);
            remote = remotes.get(source, _ -> new RemoteBucket(URI.create(source.url()), key, () -> closed));
        }
        return new S3Template(remote, bucket, ciphers);
    }

    /** Breaks off the transfers that are under way. */
    @Override
    public void close() {
        closed = true;
        remotes.asMap().values().forEach(RemoteBucket::close);
    }
}
