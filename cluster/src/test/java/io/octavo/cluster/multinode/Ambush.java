package io.octavo.cluster.multinode;

/** A scripted mishap for a healthy cluster, with requests aimed at the moment that chance would seldom hit. */
enum Ambush {
    /** An owner is paused until its successor has acknowledged a write, and wakes with requests waiting. */
    PAUSED_OWNER(Sight.TWO_OWNERS),

    /** A tablet moves, and its old owner, who does not hear of that, goes on reading. */
    DEAF_READER(Sight.TAKEOVER_UNDER_LEASE),

    /** The same, but the old owner goes on writing. */
    DEAF_WRITER(Sight.TAKEOVER_UNDER_LEASE),

    /** An owner makes the changes of another node, which gets none of the answers. */
    LOST_ANSWERS(Sight.ANSWERED_AFTER_LOSS),

    /** The changes of a node reach their owner only after that node has given them up. */
    LATE_QUESTIONS(Sight.ANSWERED_AFTER_DELAY),

    /** A policy changes that all nodes have cached, and one cannot be told. */
    CACHED_POLICY(Sight.CACHE_OUTWAITED),

    /** One node is cut off. It must refuse everything promptly, and the others must soon do everything. */
    ISOLATION(Sight.FAILOVER);

    /** What shows that it has worked. */
    final Sight sight;

    Ambush(Sight sight) {
        this.sight = sight;
    }
}
