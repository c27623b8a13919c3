package io.octavo.s3tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

/** What a process that has ended left behind. */
public record Outcome(int exitCode, String stdout, String stderr) {
    /** The standard output of a process that must have succeeded. */
    public String output() {
        assertThat(exitCode).as("exit code, after:%n%s%n%s", stdout, stderr).isZero();
        return stdout;
    }

    /** The message of a process that must have given up in an orderly way. */
    public String refusal(int expectedExitCode) {
        assertThat(exitCode).as("exit code, after:%n%s%n%s", stdout, stderr).isEqualTo(expectedExitCode);
        assertThat(stderr).containsPattern("(?m)^octavo: ").doesNotContain("\tat ");
        return stderr.substring(stderr.indexOf("octavo: "));
    }
}
