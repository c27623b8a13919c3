package io.octavo.cluster.account;

/** Who owns a key, a bucket or an object. */
public record UserId(String value) {
    public static final UserId ROOT = new UserId("root");
}
