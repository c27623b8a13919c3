package io.octavo.cluster.multinode;

import io.octavo.cluster.catalog.Catalog;

/** The node through which a request goes. */
record Visit(String node, Catalog catalog) {}
