package io.octavo.cluster.filling;

import io.octavo.cluster.catalog.Adoptions;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.decree.AuthorityRequests;
import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.migration.Failures;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.Pass;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.Origin;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a clone one page of versions on. */
record CloneCopy(TabletLink tablets, Catalog catalog, Adoptions adoptions, Bucket target, BucketId source, Crew crew) {
    /** Enough commits at once to share journal entries. */
    private static final int KEYS_AT_ONCE = 32;

    Migration step(Migration migration, int versionsAStep) {
        Pass pass = migration.pass();
        if (pass.equals(Pass.START)) {
            pack();
        }
        Listing<ObjectSummary> page = catalog.objects()
                .listVersions(source, new ListQuery("", "", pass.after(), versionsAStep), pass.afterVersion());
        followVersioning();
        if (pass.afterVersion() != null && !pass.afterVersion().equals(VersionId.END)) {
            // A null version that is replaced between two pages moves to before the marker.
            share(pass.after(), null, migration.origin());
        }
        // A key's versions go in newest first, so a read of the clone never finds an older one to be the latest.
        Map<String, List<ObjectSummary>> byKey =
                page.entries().stream().collect(Collectors.groupingBy(ObjectSummary::key));
        crew.run(
                KEYS_AT_ONCE,
                List.copyOf(byKey.values()),
                versions -> versions.forEach(version -> {
                    if (!share(version.key(), version.version().id(), migration.origin())) {
                        share(version.key(), null, migration.origin());
                    }
                    crew.progress().advance(version.size());
                }));
        Migration reached =
                migration.at(pass.over(page.entries(), page.entries().size(), Failures.NONE));
        return page.nextAfter() == null ? reached.then(Migration.Stage.COPYING).ended(Migration.Stage.DONE) : reached;
    }

    /** Returns false if the version has gone. */
    private boolean share(String key, @Nullable VersionId version, Origin origin) {
        ObjectName name = new ObjectName(source, key);
        try (Download download = catalog.objects().open(name, version).orElse(null)) {
            if (download != null) {
                adoptions.share(download, name, target, origin);
            }
            return download != null;
        }
    }

    private void pack() {
        Optional<Bytes> next = Optional.of(Points.first(source));
        while (next.isPresent()) {
            next = tablets.call(new OriginRequests.Pack(next.get()));
        }
    }

    /** It is read past any deletion of the source, whose clone then ends with what it has. */
    private void followVersioning() {
        BucketRules wanted =
                tablets.call(new AuthorityRequests.Read(source)).decree().rules();
        if (wanted.hasHistory()
                && wanted.versioning() != catalog.buckets().rules(target.id()).versioning()) {
            catalog.buckets()
                    .change(
                            target.id(),
                            new RuleChange.SetVersioning(wanted.versioning() == BucketRules.Versioning.ENABLED));
        }
    }
}
