package io.octavo.cluster.multinode;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.simulation.ForwardingVDisk;
import io.octavo.cluster.tablet.Lease;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.Tables;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A bug that is put between the parts of a node, to show that the simulation finds it. */
enum Bug {
    NONE,

    /** An owner serves for as long as it has not heard of a successor. */
    LEASE_NOT_CHECKED {
        @Override
        Lease around(Lease lease) {
            return new Lease() {
                @Override
                public CompletableFuture<Void> begun() {
                    return lease.begun();
                }

                @Override
                public boolean holds() {
                    return true;
                }
            };
        }
    },

    /** A fence is acknowledged and forgotten. */
    NO_FENCE {
        @Override
        VDisk around(VDisk slot) {
            return new ForwardingVDisk(slot) {
                @Override
                public CompletableFuture<Void> fence(Marks.Fence fence) {
                    return Futures.done();
                }
            };
        }
    },

    /** A new owner serves at once. */
    LEASE_NOT_AWAITED {
        @Override
        Lease around(Lease lease) {
            return new Lease() {
                @Override
                public CompletableFuture<Void> begun() {
                    return Futures.done();
                }

                @Override
                public boolean holds() {
                    return lease.holds();
                }
            };
        }
    },

    /** The rows of receipts are never found again. */
    NO_RECEIPTS {
        @Override
        Tables around(Tables tables) {
            return new Tables() {
                @Override
                public Table open(Path folder) {
                    return new WithoutReceipts(tables.open(folder));
                }

                @Override
                public void destroy(Path folder) {
                    tables.destroy(folder);
                }

                @Override
                public boolean isImmutable(String fileName) {
                    return tables.isImmutable(fileName);
                }

                @Override
                public void verifyFile(Path file) {
                    tables.verifyFile(file);
                }

                @Override
                public void verifyListing(Path export) {
                    tables.verifyListing(export);
                }
            };
        }
    },

    /** A node says that it has dropped its cached buckets and keys, and keeps them. */
    NO_FORGET {
        @Override
        void afterStart(Network network, NodeId self) {
            Format<NodeId> id = new Format<>(NodeId::encode, NodeId::decode);
            network.serve(new Call<>(65, "forget", Call.Lane.CONTROL, Format.NOTHING, id), _ -> completedFuture(self));
        }
    };

    Lease around(Lease lease) {
        return lease;
    }

    Tables around(Tables tables) {
        return tables;
    }

    VDisk around(VDisk slot) {
        return slot;
    }

    void afterStart(Network network, NodeId self) {}

    private record WithoutReceipts(Table table) implements Table {
        private static final Bytes RECEIPTS = Bytes.utf8("r");

        @Override
        public void write(List<Mutation> mutations) {
            table.write(mutations.stream()
                    .filter(mutation -> !mutation.key().startsWith(RECEIPTS))
                    .toList());
        }

        @Override
        public @Nullable Bytes get(Bytes key) {
            return table.get(key);
        }

        @Override
        public Cursor scan(Bytes from, Bytes to) {
            return table.scan(from, to);
        }

        @Override
        public Snapshot snapshot() {
            return table.snapshot();
        }

        @Override
        public long rowBytes() {
            return table.rowBytes();
        }

        @Override
        public void flush() {
            table.flush();
        }

        @Override
        public void compact() {
            table.compact();
        }

        @Override
        public void export(Path folder) {
            table.export(folder);
        }

        @Override
        public void close() {
            table.close();
        }
    }
}
