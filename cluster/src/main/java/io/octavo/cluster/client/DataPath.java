package io.octavo.cluster.client;

import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.request.TabletLink;

/** What drafts and downloads work with. */
record DataPath(TabletLink tablets, BlobStore blobs, BufferBudget budget, int smallObjectBytes) {}
