package io.octavo.gateway.admin;

import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.http.Exchange;
import io.octavo.gateway.http.HttpService;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The calls of the admin API, for a signature that covers the body or for a browser's session. */
public final class AdminApi {
    private static final int BODY_BYTES_MAX = 256 << 10;

    private final Gate gate;
    private final S3Relay relay;
    private final Map<String, AdminCall.Route<?, ?>> routes;

    public AdminApi(Gate gate, HttpService s3, List<AdminCall.Route<?, ?>> routes) {
        this.gate = gate;
        this.relay = new S3Relay(s3);
        this.routes = routes.stream()
                .collect(Collectors.toUnmodifiableMap(route -> route.call().path(), route -> route));
    }

    /** The JSON to answer with, or null if the request was one for S3, and has been answered. */
    @Nullable
    Bytes answer(RequestHead head, Exchange exchange) {
        Gate.refuseOtherSites(head);
        if (head.path().startsWith(S3Relay.PREFIX)) {
            relay.serve(exchange, head, gate.sessionKey(head));
            return null;
        }
        if (!head.method().equals("POST")) {
            exchange.response().header("Allow", "POST");
            throw new AdminRefusal(405, "A call of the admin API is a POST");
        }
        if (head.path().equals(Gate.SIGN_IN.path())) {
            return AdminJson.write(gate.signIn(Gate.SIGN_IN.read(read(exchange.body())), head, exchange.response()));
        }
        if (head.path().equals(Gate.SIGN_OUT.path())) {
            return AdminJson.write(gate.signOut(head, exchange.response()));
        }
        return call(head, exchange.body());
    }

    private Bytes call(RequestHead head, Body body) {
        boolean inSession = Gate.claimsSession(head);
        Requester requester = new Requester(inSession ? gate.sessionKey(head) : gate.signer(head), head.host());
        AdminCall.Route<?, ?> route = routes.get(head.path());
        if (route == null) {
            throw new AdminRefusal(404, "The admin API has no such call");
        }
        if (route.rootOnly() && !requester.isRoot()) {
            throw new AdminRefusal(403, "This call needs the root key");
        }
        byte[] json = read(body);
        if (!inSession) {
            requireSigned(head, json);
        }
        return route.answer(requester, json);
    }

    private static void requireSigned(RequestHead head, byte[] json) {
        String hash = HexFormat.of()
                .formatHex(
                        Hasher.hash(ChecksumAlgorithm.SHA256, Bytes.wrap(json)).toArray());
        if (!head.sentHeaders().has("authorization")
                || !hash.equals(head.sentHeaders().get("x-amz-content-sha256"))) {
            throw new AdminRefusal(
                    400, "The request must be signed in its headers, with the body's SHA-256 in x-amz-content-sha256");
        }
    }

    private static byte[] read(Body body) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (Bytes slice = body.next(); slice != null; slice = body.next()) {
            if (whole.size() + slice.length() > BODY_BYTES_MAX) {
                throw new AdminRefusal(413, "The body is longer than " + BODY_BYTES_MAX + " bytes");
            }
            whole.write(slice.array(), slice.offset(), slice.length());
        }
        return whole.toByteArray();
    }
}
