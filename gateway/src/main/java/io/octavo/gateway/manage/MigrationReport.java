package io.octavo.gateway.manage;

import io.octavo.cluster.filling.Migrations;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.Pass;
import io.octavo.cluster.migration.Source;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.version.BucketUsage;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How far a bucket has been filled.
 *
 * @param template its URL; null for a clone
 * @param cloneOf the source's name; null for a template
 * @param state {@code counting}, {@code copying}, {@code verifying}, {@code done} or {@code cancelled}
 * @param objects those that this pass has been through, as are the {@code bytes}; a clone counts versions
 * @param passes how many passes over the source are complete
 * @param leavesVersions whether the template may have noncurrent versions, which are not copied
 * @param failed how many objects the last complete pass could not copy, of which {@code failures} names the first
 */
public record MigrationReport(
        String bucket,
        @Nullable String template,
        @Nullable String cloneOf,
        String state,
        long objects,
        long bytes,
        long totalObjects,
        long totalBytes,
        long passes,
        boolean leavesVersions,
        @Nullable String problem,
        long failed,
        List<Failure> failures) {

    /** An object that cannot be copied. */
    public record Failure(String key, String reason) {}

    static Optional<MigrationReport> find(Migrations migrations, Bucket bucket) {
        return migrations.find(bucket.id()).map(migration -> of(migrations, migration));
    }

    private static MigrationReport of(Migrations migrations, Migration migration) {
        Pass last = migration.last();
        Pass pass = migration.stage() == Migration.Stage.DONE ? last : migration.pass();
        Source source = migration.source();
        Optional<BucketUsage> size = source instanceof Source.Local local && migration.isRunning()
                ? migrations.sizeOf(local)
                : Optional.empty();
        return new MigrationReport(
                migration.name(),
                source instanceof Source.Remote remote ? remote.url() : null,
                source instanceof Source.Local local ? local.name() : null,
                migration.stage().name().toLowerCase(Locale.ROOT),
                pass.objects(),
                pass.bytes(),
                Math.max(pass.objects(), size.map(BucketUsage::versions).orElse(last.objects())),
                Math.max(pass.bytes(), size.map(BucketUsage::bytes).orElse(last.bytes())),
                migration.passes(),
                source instanceof Source.Remote remote && remote.versioned(),
                migration.problem(),
                last.failures().count(),
                last.failures().first().stream()
                        .map(field -> new Failure(field.name(), field.value()))
                        .toList());
    }

    public boolean running() {
        return !state.equals("done") && !state.equals("cancelled");
    }
}
