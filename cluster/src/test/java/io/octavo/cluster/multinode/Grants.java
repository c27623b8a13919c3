package io.octavo.cluster.multinode;

import io.octavo.cluster.tablet.TabletAuthority;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Watches the leases of all nodes: once one has begun, none of an earlier generation may ever hold. */
final class Grants {
    /** An owner that is in touch hears of its successor within this time. */
    private static final Duration NEWS_TIME = Duration.ofSeconds(1);

    private record Grant(Member member, Tenure tenure) {}

    private final Bug bug;
    private final Set<Sight> sights;
    private final List<Grant> grants = new ArrayList<>();

    Grants(Bug bug, Set<Sight> sights) {
        this.sights = sights;
        this.bug = bug;
    }

    TabletAuthority watch(Member member, TabletAuthority authority) {
        return new TabletAuthority() {
            @Override
            public CompletableFuture<Tenure> acquire(TabletId tablet) {
                return authority.acquire(tablet).thenApply(tenure -> {
                    Grant grant = new Grant(member, tenure);
                    member.host.schedule(NEWS_TIME, () -> {
                        if (rivalsOf(grant).findAny().isPresent()) {
                            sights.add(Sight.TAKEOVER_UNDER_LEASE);
                        }
                    });
                    grants.add(grant);
                    var _ = tenure.lease().begun().thenRun(() -> requireAlone(grant));
                    return new Tenure(
                            tablet,
                            tenure.generation(),
                            tenure.journalGroups(),
                            tenure.started(),
                            bug.around(tenure.lease()));
                });
            }

            @Override
            public CompletableFuture<Void> markStarted(TabletId tablet) {
                return authority.markStarted(tablet);
            }
        };
    }

    void forgetThoseOf(Member dead) {
        grants.removeIf(grant -> grant.member.equals(dead));
    }

    private void requireAlone(Grant begun) {
        rivalsOf(begun)
                .forEach(rival -> begun.member.host.chronicle.report(
                        "two leases hold at once: " + rival + " and " + begun, null));
    }

    private Stream<Grant> rivalsOf(Grant grant) {
        return grants.stream()
                .filter(other -> other.tenure.tablet().equals(grant.tenure.tablet())
                        && other.tenure.generation() < grant.tenure.generation()
                        && other.tenure.lease().holds());
    }
}
