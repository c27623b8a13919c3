package io.octavo.cluster.catalog;

/** All that the gateway may ask of the store. */
public record Catalog(
        AccessKeys accessKeys,
        Users users,
        MasterKeys masterKeys,
        Buckets buckets,
        StoredObjects objects,
        Uploads uploads) {}
