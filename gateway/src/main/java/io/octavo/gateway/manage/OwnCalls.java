package io.octavo.gateway.manage;

import io.octavo.cluster.account.User;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.Bucket;
import io.octavo.gateway.access.Authorizer;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.admin.Requester;
import io.octavo.gateway.auth.RequestSigner;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.PercentEncoding;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The admin calls that any user may make. They tell it nothing, and give it nothing, that its key does not. */
public final class OwnCalls {
    public static final AdminCall<AdminCall.Empty, Self> SELF =
            new AdminCall<>("self/show", AdminCall.Empty.class, Self.class);
    public static final AdminCall<BucketCalls.Named, Rights> RIGHTS =
            new AdminCall<>("self/rights", BucketCalls.Named.class, Rights.class);
    public static final AdminCall<Share, Link> SHARE = new AdminCall<>("object/share", Share.class, Link.class);

    private static final Duration LINK_LIFETIME_MAX = Duration.ofDays(7);

    private final Catalog catalog;
    private final Authorizer authorizer;
    private final URI s3;

    /**
     * The caller.
     *
     * @param endpoint where it reaches S3
     * @param actions whether it may list buckets and create any
     */
    public record Self(String name, String accessKey, boolean root, String endpoint, List<String> actions) {}

    /** The actions that the caller may be allowed somewhere in a bucket. Each request is still judged by itself. */
    public record Rights(List<String> actions) {}

    /** An object, or one of its versions, and for how long to share it. */
    public record Share(String bucket, String key, @Nullable String version, long seconds) {}

    /** A URL that is presigned with the caller's key. */
    public record Link(String url, String expires) {}

    /** The URL of S3 may have a wildcard for its host, if the server listens on every address. */
    public OwnCalls(Catalog catalog, URI s3) {
        this.catalog = catalog;
        this.authorizer = new Authorizer(catalog.users());
        this.s3 = s3;
    }

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(
                SELF.toAnyUser((requester, _) -> self(requester)),
                RIGHTS.toAnyUser((requester, named) ->
                        new Rights(actions(requester, BucketCalls.find(catalog.buckets(), named.bucket())))),
                SHARE.toAnyUser(this::share));
    }

    private Self self(Requester requester) {
        UserId id = requester.key().user();
        return new Self(
                catalog.users().find(id).map(User::name).orElse(id.value()),
                requester.key().id(),
                requester.isRoot(),
                endpoint(requester),
                actions(requester, null));
    }

    private List<String> actions(Requester requester, @Nullable Bucket bucket) {
        return authorizer.prospects(requester.key(), bucket).stream()
                .map(Permission::action)
                .distinct()
                .toList();
    }

    private Link share(Requester requester, Share share) {
        if (share.seconds < 1 || share.seconds > LINK_LIFETIME_MAX.toSeconds()) {
            throw new AdminRefusal(400, "A link lasts from 1 to " + LINK_LIFETIME_MAX.toSeconds() + " seconds");
        }
        String bucket = BucketCalls.find(catalog.buckets(), share.bucket).name();
        String path = PercentEncoding.encodePath(bucket + "/" + BucketCalls.key(share.key));
        if (path.matches(".*/\\.\\.?(/.*)?")) {
            // A browser would resolve the dots, and ask for another key.
            path = path.replace("/", "%2F");
        }
        String query = share.version == null ? "" : "?versionId=" + PercentEncoding.encode(share.version);
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Duration lifetime = Duration.ofSeconds(share.seconds);
        return new Link(
                RequestSigner.presign(
                        requester.key(), URI.create(endpoint(requester) + "/" + path + query), now, lifetime),
                HttpDates.formatIso(now.plus(lifetime)));
    }

    /** A server that listens everywhere is reached by the name that the caller has used for its admin address. */
    private String endpoint(Requester requester) {
        String name = requester.host().replaceFirst(":[0-9]*$", "");
        boolean everywhere = Set.of("0.0.0.0", "[::]").contains(String.valueOf(s3.getHost()));
        return everywhere && name.matches("[A-Za-z0-9.-]+|\\[[0-9A-Fa-f:.]+]")
                ? s3.getScheme() + "://" + name + ":" + s3.getPort()
                : s3.getScheme() + "://" + s3.getRawAuthority();
    }
}
