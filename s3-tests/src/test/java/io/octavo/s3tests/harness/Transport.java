package io.octavo.s3tests.harness;

/** How a client reaches the server. */
public enum Transport {
    HTTP,
    HTTPS
}
