package io.octavo.gateway.remote;

import java.io.IOException;

/** An S3 server has answered with anything but success. */
public final class RemoteException extends IOException {
    private static final int QUOTE_LENGTH_MAX = 300;

    private final int status;
    private final String code;

    RemoteException(int status, String code, String reason) {
        super(quoted("HTTP " + status + (code.isEmpty() ? "" : " " + code) + (reason.isEmpty() ? "" : ": " + reason)));
        this.status = status;
        this.code = code;
    }

    public int status() {
        return status;
    }

    /** Such as {@code NoSuchKey}. Empty if the answer had no S3 error in it, as one to HEAD never has. */
    public String code() {
        return code;
    }

    /** Whether the same request may succeed later. */
    public boolean isTransient() {
        return (status >= 500 && status != 501) || status == 408 || status == 429;
    }

    /** Another server's words go into terminals and logs. */
    private static String quoted(String text) {
        return text.substring(0, Math.min(text.length(), QUOTE_LENGTH_MAX)).replaceAll("[\\p{Cc}\\p{Cf}]", " ");
    }
}
