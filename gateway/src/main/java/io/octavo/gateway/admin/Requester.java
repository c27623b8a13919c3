package io.octavo.gateway.admin;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;

/**
 * Who makes an admin call, by a signature or in a session.
 *
 * @param host the Host header, by which the caller reaches this machine
 */
public record Requester(AccessKey key, String host) {
    public boolean isRoot() {
        return key.user().equals(UserId.ROOT);
    }
}
