package io.octavo.gateway.error;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Assertions on {@link S3Exception}s. */
public final class Refusals {
    private Refusals() {}

    public static S3Exception assertRefused(S3Error expected, ThrowingCallable call) {
        S3Exception refusal = catchThrowableOfType(S3Exception.class, call);
        assertThat(refusal).as("a refusal with %s", expected).isNotNull();
        assertThat(refusal.error()).as(refusal.getMessage()).isEqualTo(expected);
        return refusal;
    }
}
