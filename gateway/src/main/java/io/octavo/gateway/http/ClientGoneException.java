package io.octavo.gateway.http;

/** The response cannot be delivered, so there is nobody to tell. */
public final class ClientGoneException extends RuntimeException {
    ClientGoneException(String reason) {
        super(reason, null, false, false);
    }
}
