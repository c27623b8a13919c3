package io.octavo.gateway.command;

/** The exit codes beyond success. */
public enum Exit {
    /** The command has failed or been refused, or the answer to its question is no. */
    FAILED(1),
    USAGE(2),
    /** No server answers, or its store does not serve. The same command may succeed later. */
    UNAVAILABLE(3),
    /** The key is missing or is not accepted. */
    DENIED(4);

    private final int code;

    Exit(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    public static Exit ofHttpStatus(int status) {
        return switch (status) {
            case 401, 403 -> DENIED;
            case 503 -> UNAVAILABLE;
            default -> FAILED;
        };
    }
}
