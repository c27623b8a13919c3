package io.octavo.cluster.model;

/** A document that configures a bucket. The gateway gives it meaning. The constants' names are stored. */
public enum BucketSetting {
    CORS
}
