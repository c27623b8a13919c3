package io.octavo.cluster.simulation;

import io.octavo.storage.blob.BlobId;
import java.time.Duration;
import java.util.Set;

/** What is asked of a store during a run, through all the lives of its process. */
interface Workload {
    void setActive(boolean active);

    /** Lets some time pass. */
    void runFor(Duration time);

    boolean isIdle();

    /** Compares all objects with the model. */
    void check();

    Set<BlobId> blobsInUse();

    /** That of {@link Clients}, which act by themselves. */
    record OfClients(Store store) implements Workload {
        @Override
        public void setActive(boolean active) {
            store.setLoaded(active);
        }

        @Override
        public void runFor(Duration time) {
            store.runFor(time);
        }

        @Override
        public boolean isIdle() {
            return store.clients().areIdle();
        }

        @Override
        public void check() {
            store.machine.await(store.clients().readAll());
        }

        @Override
        public Set<BlobId> blobsInUse() {
            return store.clients().blobsInUse();
        }
    }
}
