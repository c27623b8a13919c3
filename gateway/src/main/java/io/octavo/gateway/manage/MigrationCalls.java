package io.octavo.gateway.manage;

import static java.util.Objects.requireNonNullElse;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.filling.Migrations;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.template.TemplateException;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.auth.ClientKey;
import io.octavo.gateway.bucket.BucketNames;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.remote.RemoteUrl;
import io.octavo.gateway.template.TemplateKeys;
import io.octavo.gateway.template.TemplateProbe;
import io.octavo.storage.bytes.Bytes;
import java.net.URI;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The admin calls that fill a bucket from a template or from another bucket. None gives a template's key back. */
public final class MigrationCalls {
    public static final AdminCall<NewTemplate, MigrationReport> SET_TEMPLATE =
            new AdminCall<>("bucket/template", NewTemplate.class, MigrationReport.class);
    public static final AdminCall<NewClone, MigrationReport> CLONE =
            new AdminCall<>("bucket/clone", NewClone.class, MigrationReport.class);
    public static final AdminCall<BucketCalls.Named, MigrationReport> SHOW =
            new AdminCall<>("bucket/migration", BucketCalls.Named.class, MigrationReport.class);
    public static final AdminCall<BucketCalls.Named, MigrationReport> CANCEL =
            new AdminCall<>("bucket/cancel", BucketCalls.Named.class, MigrationReport.class);

    private static final Rule URL = new Rule("A template's URL", "(?s).{1,1000}", "1 to 1,000 characters long");
    private static final Rule ACCESS_KEY = new Rule(
            "A template's access key", "[\\p{Graph}&&[^/,]]{1,256}", "ASCII without spaces, slashes or commas");
    private static final Rule SECRET_KEY =
            new Rule("A template's secret key", "\\P{Cc}{1,256}", "1 to 256 characters, and come with its access key");
    private static final Rule REGION =
            new Rule("A template's region", "[A-Za-z0-9_-]{1,63}", "1 to 63 letters, digits, hyphens or underscores");

    private final Catalog catalog;
    private final Migrations migrations;

    /**
     * Puts a bucket in front of a template. Without keys, the template is read anonymously.
     *
     * @param again must be true for a bucket whose earlier template has ended
     */
    public record NewTemplate(
            String bucket,
            String url,
            @Nullable String accessKey,
            @Nullable String secretKey,
            @Nullable String region,
            @Nullable Boolean again) {
        @Override
        public String toString() {
            return "NewTemplate[" + bucket + "]";
        }
    }

    /** Makes the new bucket a clone of the source. */
    public record NewClone(String source, String bucket) {}

    public MigrationCalls(Catalog catalog, Migrations migrations) {
        this.catalog = catalog;
        this.migrations = migrations;
    }

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(
                SET_TEMPLATE.to(request -> on(request.bucket(), bucket -> setTemplate(bucket, request))),
                CLONE.to(request -> on(request.source(), source -> beginClone(source, request.bucket()))),
                SHOW.to(request -> on(request.bucket(), bucket -> bucket)),
                CANCEL.to(request -> on(request.bucket(), bucket -> {
                    migrations.find(bucket.id()).ifPresent(migrations::cancel);
                    return bucket;
                })));
    }

    private Bucket setTemplate(Bucket bucket, NewTemplate request) {
        URI url = urlOf(request.url());
        ClientKey key = request.accessKey() == null && request.secretKey() == null
                ? null
                : new ClientKey(
                        ACCESS_KEY.check(request.accessKey()),
                        SECRET_KEY.check(request.secretKey()),
                        null,
                        REGION.check(requireNonNullElse(request.region(), ClientKey.DEFAULT_REGION)));
        TemplateProbe.Findings findings;
        try {
            findings = TemplateProbe.of(url, key, catalog, bucket);
        } catch (TemplateException failure) {
            throw new AdminRefusal(400, "Nothing has been changed, since " + failure.getMessage());
        }
        if (findings.isSelf()) {
            throw new AdminRefusal(
                    400, "The URL leads to " + bucket.name() + " itself, which cannot be its own template");
        }
        if (findings.locking() && !catalog.buckets().rules(bucket.id()).lockEnabled()) {
            throw new AdminRefusal(
                    409,
                    "The template has object lock. Enable it on " + bucket.name()
                            + " first, so that its objects keep their locks");
        }
        Bytes sealed = TemplateKeys.seal(new Ciphers(catalog.masterKeys()), bucket.id(), url.toString(), key);
        migrations.setTemplate(
                bucket,
                new Source.Remote(url.toString(), sealed, findings.versioned()),
                Boolean.TRUE.equals(request.again()));
        return bucket;
    }

    private Bucket beginClone(Bucket source, String name) {
        BucketNames.check(BucketCalls.NAME.check(name));
        return migrations.beginClone(source, name);
    }

    private static URI urlOf(String text) {
        URI url;
        try {
            url = RemoteUrl.parse(URL.check(text).strip().replaceFirst("/+$", ""));
        } catch (IllegalArgumentException mistake) {
            throw new AdminRefusal(400, "The template cannot be used: " + mistake.getMessage());
        }
        if (url.getRawQuery() != null) {
            throw new AdminRefusal(400, "A template's URL names a bucket, and has no query");
        }
        return url;
    }

    /** Reports on the bucket that the action returns. */
    private MigrationReport on(String name, UnaryOperator<Bucket> action) {
        try {
            Bucket bucket = action.apply(catalog.buckets()
                    .find(BucketCalls.NAME.check(name))
                    .orElseThrow(() -> new RefusedException(Refusal.NO_SUCH_BUCKET)));
            return MigrationReport.find(migrations, bucket)
                    .orElseThrow(() -> new AdminRefusal(404, name + " has never had a template, and is no clone"));
        } catch (RefusedException refused) {
            throw switch (refused.refusal()) {
                case BUCKET_EXISTS ->
                    new AdminRefusal(409, "A bucket of that name exists, and a clone must be a new one");
                case IN_TEMPLATE, CLONING ->
                    new AdminRefusal(
                            409, name + " is still being filled; 'octavo bucket wait " + name + "' waits for that");
                case CONDITION_FAILED ->
                    new AdminRefusal(
                            409,
                            name + " has had a template, and another brings back what has been deleted here."
                                    + " Give --template-again to set it all the same");
                case STORE_FULL -> new AdminRefusal(507, "The store is full");
                default -> new AdminRefusal(404, "There is no bucket " + name);
            };
        }
    }
}
