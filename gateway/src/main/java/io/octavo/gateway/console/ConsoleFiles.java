package io.octavo.gateway.console;

import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Serves the console from the jar: its page at the root, and all else under {@code /console/}. */
public final class ConsoleFiles {
    /** The page loads and calls nothing but its own origin, cannot be framed, and cannot turn a string into markup. */
    private static final String POLICY = String.join(
            "; ",
            "default-src 'none'",
            "script-src 'self'",
            "style-src 'self'",
            "img-src 'self' blob:",
            "connect-src 'self'",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'",
            "require-trusted-types-for 'script'",
            "trusted-types 'none'");

    private static final String PAGE = "/console/index.html";
    private static final Pattern ASSET = Pattern.compile("/console(/[a-z0-9-]{1,32}){1,4}\\.(js|css|svg)");
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml");

    private ConsoleFiles() {}

    /** Returns false, and sends nothing, if the path names no file of the console. */
    public static boolean serve(RequestHead head, Response response) {
        boolean isPage = head.path().equals("/");
        String name = isPage ? PAGE : head.path();
        byte[] file = isPage || ASSET.matcher(name).matches() ? read(name) : null;
        if (file == null) {
            return false;
        }
        CRC32C crc = new CRC32C();
        crc.update(file);
        String etag = "\"%x-%x\"".formatted(file.length, crc.getValue());
        // Asked for again at each visit, so that an upgrade never leaves a browser with modules of two releases.
        response.header("Cache-Control", "no-cache")
                .header("ETag", etag)
                .header("Content-Security-Policy", POLICY)
                .header("Cross-Origin-Opener-Policy", "same-origin")
                .header("Cross-Origin-Resource-Policy", "same-origin")
                .header("Referrer-Policy", "no-referrer")
                .header("X-Content-Type-Options", "nosniff");
        if (etag.equals(head.header("if-none-match"))) {
            response.status(304).send();
        } else {
            response.header("Content-Type", TYPES.get(name.substring(name.lastIndexOf('.') + 1))).stream(
                    file.length, sink -> sink.accept(Bytes.wrap(file)));
        }
        return true;
    }

    private static byte @Nullable [] read(String name) {
        try (InputStream in = ConsoleFiles.class.getResourceAsStream(name)) {
            return in == null ? null : in.readAllBytes();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
