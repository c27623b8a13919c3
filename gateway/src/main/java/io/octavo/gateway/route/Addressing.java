package io.octavo.gateway.route;

import io.octavo.gateway.request.RequestHead;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Tells path-style requests from virtual-hosted ones, whose bucket is the part of the host before a known domain. */
public final class Addressing {
    private final List<String> suffixes;
    private final @Nullable URI publicUrl;

    public Addressing(@Nullable String domain, @Nullable URI publicUrl) {
        this.suffixes =
                domain == null ? List.of(".localhost") : List.of("." + domain.toLowerCase(Locale.ROOT), ".localhost");
        this.publicUrl = publicUrl;
    }

    public Target target(RequestHead head) {
        String bucket = bucketOfHost(head.host());
        return bucket == null
                ? Target.ofPath(head.path())
                : new Target(bucket, head.path().substring(1), true);
    }

    /** The scheme and the authority at which the client reaches this server, for the URLs in answers. */
    public String origin(RequestHead head, Target target) {
        if (publicUrl == null) {
            return (head.tls() ? "https://" : "http://") + head.host();
        }
        return publicUrl.getScheme() + "://" + (target.virtualHosted() ? head.host() : publicUrl.getRawAuthority());
    }

    private @Nullable String bucketOfHost(String authority) {
        int colon = authority.lastIndexOf(':');
        String host = (colon < 0 ? authority : authority.substring(0, colon)).toLowerCase(Locale.ROOT);
        if (publicUrl != null && host.equalsIgnoreCase(publicUrl.getHost())) {
            return null;
        }
        for (String suffix : suffixes) {
            if (host.length() == suffix.length() - 1 && suffix.endsWith(host)) {
                return null;
            }
            if (host.length() > suffix.length() && host.endsWith(suffix)) {
                return host.substring(0, host.length() - suffix.length());
            }
        }
        return null;
    }
}
