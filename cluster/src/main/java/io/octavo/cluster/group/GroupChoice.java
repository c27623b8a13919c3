package io.octavo.cluster.group;

import io.octavo.cluster.group.GroupDirectory.Vacancy;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.vdisk.GroupId;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Picks groups for new blobs, each in proportion to its room, so that they fill up together. */
final class GroupChoice {
    private static final long FRESH_NANOS = Duration.ofMillis(10).toNanos();

    /** The groups that are worth trying, and the most room that one has for clients. */
    private record Shortlist(List<Vacancy> groups, long roomBytes, long madeNanos) {}

    private final GroupDirectory directory;
    private final Scheduler scheduler;
    private final RandomGenerator random;
    private volatile @Nullable Shortlist shortlist;

    GroupChoice(GroupDirectory directory, Scheduler scheduler, RandomGenerator random) {
        this.directory = directory;
        this.scheduler = scheduler;
        this.random = random;
    }

    long roomForClients() {
        return shortlist().roomBytes;
    }

    GroupId choose() {
        List<Vacancy> groups = shortlist().groups;
        double point;
        synchronized (random) {
            point = random.nextDouble(
                    groups.stream().mapToDouble(GroupChoice::weight).sum());
        }
        for (Vacancy vacancy : groups) {
            point -= weight(vacancy);
            if (point < 0) {
                return vacancy.group().id();
            }
        }
        return groups.getLast().group().id();
    }

    private static double weight(Vacancy vacancy) {
        return vacancy.bytes() + 1.0;
    }

    /** A full disk is written around, as one that is down is, but only when every group has one. */
    private Shortlist shortlist() {
        Shortlist known = shortlist;
        long now = scheduler.nanoTime();
        if (known == null || now - known.madeNanos >= FRESH_NANOS) {
            List<Vacancy> all = directory.vacancies();
            List<Vacancy> up = preferring(
                    all, vacancy -> tolerates(vacancy, vacancy.group().down()));
            List<Vacancy> roomy = preferring(up, vacancy -> roomIn(vacancy) > 0);
            known = new Shortlist(
                    preferring(roomy, vacancy -> vacancy.full() == 0),
                    roomy.stream().mapToLong(this::roomIn).max().orElseThrow(),
                    now);
            shortlist = known;
        }
        return known;
    }

    private long roomIn(Vacancy vacancy) {
        return directory.room(vacancy.group().id()).forClients();
    }

    private static boolean tolerates(Vacancy vacancy, int members) {
        return Quorum.tolerates(vacancy.group().species(), members);
    }

    private static List<Vacancy> preferring(List<Vacancy> groups, Predicate<Vacancy> better) {
        List<Vacancy> best = groups.stream().filter(better).toList();
        return best.isEmpty() ? groups : best;
    }
}
