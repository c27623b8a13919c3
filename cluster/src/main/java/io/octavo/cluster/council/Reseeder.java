package io.octavo.cluster.council;

import io.octavo.cluster.council.CouncilCalls.Contact;
import io.octavo.cluster.council.CouncilCalls.Report;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.storage.async.Futures;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Founds a new reign from the labels when Ratis cannot go on. That is safe at any time and beside any rival: a majority
 * promises a reign to one node only, and shows it the last map that took effect. The waits only spare needless reigns.
 */
final class Reseeder {
    private static final Logger LOG = LoggerFactory.getLogger(Reseeder.class);

    /**
     * In election timeouts: how long a majority that has its state may stay without a leader. Ratis can be stuck then too,
     * as when it still counts a dead node that the map has dropped, or takes no vote from a delegate whose log is empty.
     */
    private static final int DEADLOCK = 12;

    /** Since when a majority has been within reach and has had no leader, with no new promise. */
    private record Vacancy(long promised, long sinceNanos) {}

    private final CouncilServices services;
    private final Pace pace;
    private final Post post;
    private final LabelKeeper labels;
    private final LeaderLink link;
    private MapCopy newest;
    private @Nullable Vacancy vacancy;

    Reseeder(CouncilServices services, Pace pace, Post post, LabelKeeper labels, LeaderLink link) {
        this.services = services;
        this.pace = pace;
        this.post = post;
        this.labels = labels;
        this.link = link;
        newest = labels.copy();
    }

    /**
     * The first map of a reign. A label may be one batch past what took effect, and a reign that came to nothing may
     * have built on that. Two batches for each reign outrun them all, so no epoch ever names two maps.
     */
    static ClusterMap firstMap(MapCopy adopted, long reign) {
        ClusterMap map = adopted.map();
        for (long skipped = 0; skipped < 2L * Proposer.BATCH_MAX * (reign - adopted.term()); skipped++) {
            map = map.nextEpoch();
        }
        return map;
    }

    /** Blocks, and is for one thread at a time. */
    void consider() {
        Vacancy earlier = vacancy;
        vacancy = null;
        MapCopy own = labels.copy();
        see(own);
        // A promise that nobody has followed up keeps this voter out of the reign that the others go on with.
        boolean stranded = own.promised() > newest.term();
        if ((link.isLed() && !stranded) || !Voters.idsOf(newest.map()).contains(services.self())) {
            return;
        }
        List<Report> reports = survey();
        if (reports.size() < Voters.majorityOf(newest.map())
                || (!stranded && reports.stream().anyMatch(Report::led))) {
            return;
        }
        for (Report report : reports) {
            if (report.mark().isAfter(newest.term(), newest.map().epoch())) {
                Contact ahead = Contact.of(newest.map().node(report.node()).orElseThrow());
                see(Futures.await(post.call(ahead, CouncilCalls.READ_LABELS, Nothing.NOTHING, pace.elections(2))));
                return;
            }
        }
        long promised =
                reports.stream().mapToLong(report -> report.mark().promised()).reduce(newest.term(), Math::max);
        long now = services.scheduler().nanoTime();
        Vacancy current = earlier != null && earlier.promised == promised ? earlier : new Vacancy(promised, now);
        if (now - current.sinceNanos >= patience(reports, stranded).toNanos()) {
            found(promised + 1);
        } else {
            vacancy = current;
        }
    }

    private List<Report> survey() {
        List<CompletableFuture<Optional<Report>>> reports =
                askVoters(voter -> post.call(voter, CouncilCalls.SURVEY, Nothing.NOTHING, pace.elections(1))
                        .handle((report, _) -> Optional.ofNullable(report)));
        return Futures.await(Futures.all(reports)).stream()
                .flatMap(Optional::stream)
                .toList();
    }

    /** The voters take turns, by their ids. */
    private Duration patience(List<Report> reports, boolean stranded) {
        long seated = reports.stream()
                .filter(report -> report.seated() && report.mark().promised() == newest.term())
                .count();
        boolean hopeless = (stranded || seated < Voters.majorityOf(newest.map()))
                && reports.stream().noneMatch(Report::busy);
        long turn = reports.stream()
                .filter(report -> report.node().compareTo(services.self()) < 0)
                .count();
        return pace.elections((double) turn + (hopeless ? 0 : DEADLOCK));
    }

    private void found(long reign) {
        List<NodeId> asked = Voters.idsOf(newest.map());
        int majority = Voters.majorityOf(newest.map());
        List<CompletableFuture<MapCopy>> promises =
                askVoters(voter -> post.call(voter, CouncilCalls.PROMISE, reign, pace.elections(3)));
        Futures.await(Post.first(majority, promises, "Too few voters promise reign " + reign))
                .forEach(this::see);
        if (Voters.idsOf(newest.map()).equals(asked)) {
            LOG.info(
                    "Founding reign {} of the cluster from the map of epoch {}",
                    reign,
                    newest.map().epoch());
            News first = new News(reign, MapDelta.whole(firstMap(newest, reign)));
            List<CompletableFuture<Nothing>> seats =
                    askVoters(voter -> post.call(voter, CouncilCalls.FOUND, first, pace.elections(10)));
            Futures.await(Post.first(majority, seats, "Too few voters join reign " + reign));
        }
    }

    private <R> List<CompletableFuture<R>> askVoters(Function<Contact, CompletableFuture<R>> call) {
        return Voters.of(newest.map()).stream().map(Contact::of).map(call).toList();
    }

    private void see(MapCopy copy) {
        newest = Collections.max(List.of(newest, copy), MapCopy.AGE);
    }
}
