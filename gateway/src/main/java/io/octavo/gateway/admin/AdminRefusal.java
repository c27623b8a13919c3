package io.octavo.gateway.admin;

/** An admin call is not carried out. The message is one line for the operator. */
public final class AdminRefusal extends RuntimeException {
    private final int status;

    /** The JSON of every answer whose status is not 200. */
    public record Body(String error) {}

    public AdminRefusal(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    int status() {
        return status;
    }
}
