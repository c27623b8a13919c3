package io.octavo.cluster.transport;

/** What the nodes of a cluster share, and prove to each other. */
public final class ClusterSecret {
    private static final int CHARACTERS_MIN = 32;

    private final String text;

    public ClusterSecret(String text) {
        if (text.codePointCount(0, text.length()) < CHARACTERS_MIN) {
            throw new IllegalArgumentException(
                    "OCTAVO_CLUSTER_SECRET must have at least %d characters; `openssl rand -hex 32` makes a good one"
                            .formatted(CHARACTERS_MIN));
        }
        this.text = text;
    }

    char[] characters() {
        return text.toCharArray();
    }

    @Override
    public String toString() {
        return "ClusterSecret[hidden]";
    }
}
