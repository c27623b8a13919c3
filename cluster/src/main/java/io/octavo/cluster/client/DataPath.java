package io.octavo.cluster.client;

import io.octavo.cluster.decree.Escrow;
import io.octavo.cluster.dedup.ChunkReader;
import io.octavo.cluster.dedup.ChunkWriter;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.async.Scheduler;

/** What drafts and downloads work with. */
record DataPath(
        TabletLink tablets,
        BlobStore blobs,
        Scheduler scheduler,
        Escrow escrow,
        Renewals renewals,
        BufferBudget budget,
        ChunkWriter chunkWriter,
        ChunkReader chunkReader,
        int smallObjectBytes) {}
