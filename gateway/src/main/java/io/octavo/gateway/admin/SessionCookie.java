package io.octavo.gateway.admin;

import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.RequestHead;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The cookie of a session. It has no Path, so it goes to the admin API alone, wherever a proxy has put that. */
final class SessionCookie {
    private SessionCookie() {}

    /** Every value under the name: another port of the host can set one too, which must not hide the real one. */
    static List<String> read(RequestHead head) {
        String start = name(head) + "=";
        return head.sentHeaders().all("cookie").stream()
                .flatMap(header -> Stream.of(header.split(";", -1)))
                .map(String::strip)
                .filter(pair -> pair.startsWith(start))
                .map(pair -> pair.substring(start.length()))
                .toList();
    }

    static void write(RequestHead head, Response response, String value, Duration lifetime) {
        boolean secure = head.tls() || String.valueOf(head.header("origin")).startsWith("https://");
        response.header(
                "Set-Cookie",
                "%s=%s; Max-Age=%s; HttpOnly; SameSite=Strict%s"
                        .formatted(name(head), value, lifetime.toSeconds(), secure ? "; Secure" : ""));
    }

    /** Browsers do not keep cookies apart by port, and several nodes may share a host. */
    private static String name(RequestHead head) {
        String port = head.host().substring(head.host().lastIndexOf(':') + 1);
        return port.matches("[0-9]{1,5}") ? "octavo-" + port : "octavo";
    }
}
