package io.octavo.cluster.group;

import io.octavo.storage.vdisk.GroupId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where the groups are. The coordinator stands behind it. No method blocks. */
public interface GroupDirectory {
    /**
     * A group that takes new blobs.
     *
     * @param bytes how much more its fullest member takes from clients
     * @param full the members that take no more from clients, one bit each
     */
    record Vacancy(GroupView group, long bytes, int full) {}

    /** What the fullest of the disks that a group cannot write around still takes. */
    record Room(long forClients, long forUpkeep, long forChanges) {
        /** Of a group that cannot be written at all, so that its writes fail with their real cause. */
        public static final Room UNLIMITED = new Room(Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE);
    }

    /**
     * How well this node reaches the members of a group at one moment, one bit each.
     *
     * @param far those in another zone
     * @param slow those on a node that is known to be slow
     */
    record Reach(int far, int slow) {
        public static final Reach NEAR = new Reach(0, 0);

        boolean isSlow(int member) {
            return (slow & (1 << member)) != 0;
        }

        /** Lowest for the members that are best to read from. */
        int distance(int member) {
            return (isSlow(member) ? 2 : 0) + (far >> member & 1);
        }
    }

    Room room(GroupId id);

    /** Asked at the start of every request, so it must be cheap. It changes which disks are tried first, and no outcome. */
    default Reach reach(GroupId id) {
        return Reach.NEAR;
    }

    /** Never empty. */
    List<Vacancy> vacancies();

    /** The latest that is known of a group or, once that has been emptied, of its successor. Null if there is neither. */
    @Nullable
    GroupView group(GroupId id);

    /** Whether the note of strays stands. */
    boolean hasStrays(GroupId id);

    /** Durably notes whether a blob of the group may lack a part at home. Notes take effect in the order of the calls. */
    CompletableFuture<Void> noteStrays(GroupId id, boolean any);
}
