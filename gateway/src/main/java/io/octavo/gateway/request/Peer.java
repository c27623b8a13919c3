package io.octavo.gateway.request;

import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a request comes from, as far as that can be trusted.
 *
 * @param secure whether it left the client over TLS
 */
public record Peer(InetAddress address, boolean secure) {
    /** Only a declared proxy is believed about whom it forwards, and it is taken to end TLS unless it says otherwise. */
    public static Peer of(InetAddress socket, RequestHead head, List<IpRange> tlsProxies) {
        if (!isAmong(tlsProxies, socket)) {
            return new Peer(socket, head.tls());
        }
        InetAddress client = socket;
        // Each proxy adds at the end, so all before the first stranger is the stranger's own claim.
        for (String hop : list(head, "x-forwarded-for").reversed()) {
            InetAddress address = IpRange.parseAddress(hop);
            if (address == null || !isAmong(tlsProxies, client)) {
                break;
            }
            client = address;
        }
        return new Peer(client, list(head, "x-forwarded-proto").stream().allMatch("https"::equalsIgnoreCase));
    }

    /** Whether nobody on a network could have read the request. */
    public boolean isPrivate() {
        return secure || address.isLoopbackAddress();
    }

    private static boolean isAmong(List<IpRange> ranges, InetAddress address) {
        return !ranges.isEmpty() && ranges.stream().anyMatch(range -> range.contains(address));
    }

    private static List<String> list(RequestHead head, String header) {
        return head.sentHeaders().all(header).stream()
                .flatMap(value -> Stream.of(value.split(",", -1)))
                .map(String::strip)
                .toList();
    }
}
