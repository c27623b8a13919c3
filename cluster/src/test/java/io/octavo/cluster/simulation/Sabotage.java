package io.octavo.cluster.simulation;

/** A bug that is put between the parts of the store, to show that the simulation finds it. */
enum Sabotage {
    NONE,
    /** Segments are written and never synced. */
    SKIP_SYNC,
    /** A fence is acknowledged and forgotten. */
    DROP_FENCES,
    /** A part that is damaged, or may have been lost, is said never to have been there. */
    UNKNOWN_AS_ABSENT,
    /** A loan is acknowledged and forgotten. */
    FORGET_LOANS
}
