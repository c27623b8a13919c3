package io.octavo.gateway.command;

import io.octavo.gateway.auth.ClientKey;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The key that the aws cli would take from the environment, for commands that speak S3 to any server. */
public final class AwsVariables {
    private AwsVariables() {}

    public static @Nullable ClientKey key(Map<String, String> environment, String region) {
        String id = environment.getOrDefault("AWS_ACCESS_KEY_ID", "").strip();
        String secret = environment.getOrDefault("AWS_SECRET_ACCESS_KEY", "").strip();
        String token = environment.getOrDefault("AWS_SESSION_TOKEN", "").strip();
        if (id.isEmpty() != secret.isEmpty() || !(id + token).matches("\\p{Graph}*")) {
            throw new CommandException(
                    Exit.USAGE,
                    "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY must be set together, in ASCII without spaces");
        }
        return id.isEmpty() ? null : new ClientKey(id, secret, token.isEmpty() ? null : token, region);
    }
}
