package io.octavo.gateway.cli;

import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.StatusText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a server says on standard output once it is ready. */
record Banner(String s3Url, Address admin, @Nullable String adminTlsUrl, StatusReport status, RootKey rootKey) {
    private static final String PLAIN_ADMIN = """
            The admin address is plain HTTP and not on loopback, so secret keys that cross a network to it can be read.
            From other machines, use --admin-tls-address or an SSH tunnel.""";

    /** The JVM has no flag that turns its warning off. */
    private static final String INCUBATOR =
            "The JVM's warning of an incubator module is expected: Octavo computes parity with the Vector API.";

    String text() {
        List<String> lines = new ArrayList<>(List.of(
                "Octavo is ready.",
                "",
                row("S3", s3Url),
                row("Admin", admin.url("http") + "   (open it in a browser for the console)")));
        if (adminTlsUrl != null) {
            lines.add(row("Console", adminTlsUrl + "   (the same over HTTPS, for other machines)"));
        }
        lines.add(row("Store", StatusText.layout(status)));
        status.problems().forEach(problem -> lines.add(row("Problem", problem)));
        lines.add(row("Access key", rootKey.key().id()));
        if (rootKey.generatedNow()) {
            lines.add(row("Secret key", rootKey.key().secret() + "   (shown only this once)"));
        }
        if (rootKey.file() != null) {
            lines.add(row("Key file", rootKey.file().toString()));
        }
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()) {
            lines.addAll(List.of("", INCUBATOR));
        }
        if (!admin.isLoopback()) {
            lines.addAll(List.of("", PLAIN_ADMIN));
        }
        if (status.sharesDevice()) {
            lines.addAll(List.of("", StatusText.SHARED_DEVICE));
        }
        lines.addAll(List.of(
                "",
                "Try it with the aws cli:",
                "",
                "  export " + credentials(),
                "  aws --endpoint-url " + s3Url + " s3 mb s3://first",
                "  echo hello | aws --endpoint-url " + s3Url + " s3 cp - s3://first/hello.txt",
                "  aws --endpoint-url " + s3Url + " s3 ls s3://first",
                ""));
        return String.join("\n", lines);
    }

    /** The secret is read when the line is pasted: it stays out of the shell's history, and outlives the file's disk. */
    private String credentials() {
        Path file = rootKey.file();
        String secret = file == null
                ? "$OCTAVO_SECRET_KEY"
                : "$(sed -n 's/^aws_secret_access_key = //p' '"
                        + file.toString().replace("'", "'\\''") + "')";
        return "AWS_ACCESS_KEY_ID=" + rootKey.key().id() + " AWS_SECRET_ACCESS_KEY=\"" + secret + "\"";
    }

    private static String row(String name, String value) {
        return "  %-10s %s".formatted(name, value);
    }
}
