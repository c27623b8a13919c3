package io.octavo.gateway.policy;

/** A user, as a policy can name it. */
public record Asker(String id, String name) {
    public String arn() {
        return "arn:aws:iam::" + id + ":user/" + name;
    }
}
