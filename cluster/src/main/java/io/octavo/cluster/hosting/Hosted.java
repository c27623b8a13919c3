package io.octavo.cluster.hosting;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.dedup.Reclaiming;
import io.octavo.cluster.loan.LinkedLenders;
import io.octavo.cluster.loan.LoanAudit;
import io.octavo.cluster.loan.Repayment;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.split.Bequeath;
import io.octavo.cluster.split.Heir;
import io.octavo.cluster.split.Load;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.split.Splitter;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.TabletHost;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/** A tablet on this node, through all its generations here. */
final class Hosted {
    private static final Duration SPLITTER_PAUSE_MAX = Duration.ofSeconds(1);

    /** What the tablets of a node have in common. */
    record Setting(
            TabletServices services, TabletLink link, Nursery nursery, ContentPolicy contents, SplitPolicy splits) {}

    final Load load;
    final TabletHost<ContentTablet> host;

    private final TabletId id;
    private final Setting setting;
    private final AtomicBoolean gatewaysAreGone;

    /**
     * @param alone whether this is a lone node, whose only gateway has started with this process
     * @param neighbours finds another tablet, if it is on this node
     */
    Hosted(TabletEntry entry, Setting setting, boolean alone, Function<TabletId, Optional<Hosted>> neighbours) {
        this.setting = setting;
        id = entry.id();
        gatewaysAreGone = new AtomicBoolean(alone);
        load = new Load(setting.services.scheduler());
        TabletId parent = entry.parent();
        Heir heir = parent == null
                ? null
                : new Heir(
                        setting.services,
                        setting.link,
                        setting.splits,
                        new Bequeath(parent, id, requireNonNull(entry.start())),
                        () -> neighbours.apply(parent).map(found -> found.host.current()));
        host = TabletHost.start(setting.services, id, heir, this::build);
    }

    Optional<ContentTablet> running() {
        CompletableFuture<ContentTablet> current = host.current();
        return current.state() == Future.State.SUCCESS ? Optional.of(current.join()) : Optional.empty();
    }

    /** @param unborn whether it is a child that has never started, and whose range no request is sent to yet */
    TabletReport report(boolean unborn) {
        Optional<Tablet> tablet = running().map(ContentTablet::tablet);
        String outage = unborn && !host.current().isCompletedExceptionally() ? null : host.outage();
        return new TabletReport(
                id,
                tablet.map(Tablet::generation).orElse(0),
                tablet.map(Tablet::tableBytes).orElse(0L),
                load.lastWindow().requestsASecond(),
                outage,
                outage != null && host.current().isDone());
    }

    private ContentTablet build(Tablet tablet) {
        Background background = setting.services.background();
        TabletLink link = setting.link;
        ContentPolicy policy = setting.contents;
        ContentTablet contents =
                new ContentTablet(tablet, setting.services.blobs(), new LinkedLenders(link), background, policy);
        if (gatewaysAreGone.getAndSet(false)) {
            var _ = contents.lapseEarlierReservations();
        }
        if (!id.equals(TabletEntry.SYSTEM)) {
            Duration pause = policy.reclaimInterval();
            tablet.runWhileServing(List.of(
                    routine("Returning the loans", pause, new Repayment(contents, link)::step),
                    routine("Auditing the loans", policy.auditInterval(), new LoanAudit(tablet, link)::step),
                    routine(
                            "The split",
                            Collections.min(List.of(pause, SPLITTER_PAUSE_MAX)),
                            new Splitter(contents, link, setting.nursery, load, setting.splits)::step)));
            tablet.runWhileServing(Reclaiming.routines(contents, link, setting.services.blobs(), background, pause));
        }
        return contents;
    }

    private Routine routine(String work, Duration pause, Supplier<CompletableFuture<Boolean>> step) {
        Background background = setting.services.background();
        return background.routine(work + " of tablet " + id, pause, background.progress(Progress.Unit.ITEMS), step);
    }
}
