package io.octavo.gateway.admin;

import io.octavo.cluster.model.ChecksumAlgorithm;
import io.octavo.cluster.model.UserId;
import io.octavo.gateway.auth.Authenticator;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The calls of the admin API, for root alone. The signature must cover the body. */
public final class AdminApi {
    private static final int BODY_BYTES_MAX = 256 << 10;

    private final Authenticator authenticator;
    private final Map<String, AdminCall.Route<?, ?>> routes;

    public AdminApi(Authenticator authenticator, List<AdminCall.Route<?, ?>> routes) {
        this.authenticator = authenticator;
        this.routes = routes.stream()
                .collect(Collectors.toUnmodifiableMap(route -> route.call().path(), route -> route));
    }

    Bytes answer(RequestHead head, Body body) {
        if (!(authenticator.authenticate(head, null) instanceof Caller.Signed signed)
                || !signed.key().user().equals(UserId.ROOT)
                || signed.session() != null) {
            throw new AdminRefusal(403, "The admin API needs a request that is signed with the root key");
        }
        AdminCall.Route<?, ?> route = routes.get(head.path());
        if (route == null || !head.method().equals("POST")) {
            throw new AdminRefusal(404, "The admin API has no such call");
        }
        byte[] json = read(body);
        String hash = HexFormat.of()
                .formatHex(
                        Hasher.hash(ChecksumAlgorithm.SHA256, Bytes.wrap(json)).toArray());
        if (!head.sentHeaders().has("authorization")
                || !hash.equals(head.sentHeaders().get("x-amz-content-sha256"))) {
            throw new AdminRefusal(
                    400, "The request must be signed in its headers, with the body's SHA-256 in x-amz-content-sha256");
        }
        return route.answer(json);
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
