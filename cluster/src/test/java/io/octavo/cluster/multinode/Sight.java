package io.octavo.cluster.multinode;

/** A rare situation. A range of seeds must reach each, or its passing would say little. */
enum Sight {
    /** A node has woken with a generation that another node had replaced with a running one. */
    TWO_OWNERS,

    /** The lease of a generation has held for a second after a later one was granted. */
    TAKEOVER_UNDER_LEASE,

    /** A write has succeeded though all answers to it were lost. */
    ANSWERED_AFTER_LOSS,

    /** A write has succeeded though it was held up until its sender took the owner, who kept the tablet, for dead. */
    ANSWERED_AFTER_DELAY,

    /** A change to a policy was acknowledged though a node that had cached it could not be told. */
    CACHE_OUTWAITED,

    TWO_LEADERS,
    FAILED_CHANGE_TAKES_EFFECT,
    WRITE_IN_DOUBT,
    MINORITY,
    FAILOVER,
    SPLIT,
    WIPE,
    JOIN,
    REMOVAL
}
