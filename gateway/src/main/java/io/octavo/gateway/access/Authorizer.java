package io.octavo.gateway.access;

import io.octavo.gateway.error.S3Error;

/** Decides whether a caller may do something. */
@FunctionalInterface
public interface Authorizer {
    /** Lets every valid key do everything, and an anonymous caller nothing. */
    Authorizer ANY_KEY = request -> request.user() != null;

    boolean allows(AccessRequest request);

    default void require(AccessRequest request) {
        if (!allows(request)) {
            throw S3Error.ACCESS_DENIED.exception(
                    "Access Denied: the caller lacks " + request.permission().action() + ".");
        }
    }
}
