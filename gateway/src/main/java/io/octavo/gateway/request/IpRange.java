package io.octavo.gateway.request;

import java.math.BigInteger;
import java.net.InetAddress;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The addresses that share some leading bits. */
public record IpRange(InetAddress network, int bits) {
    private static final Pattern LITERAL = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|[0-9A-Fa-f:.]*:[0-9A-Fa-f:.]*");

    /** Reads {@code 192.0.2.0/24}, {@code 2001:db8::/32} or one address. Null if the text is none of them. */
    public static @Nullable IpRange parse(String text) {
        int slash = text.indexOf('/');
        InetAddress network = parseAddress(slash < 0 ? text : text.substring(0, slash));
        if (network == null) {
            return null;
        }
        int width = network.getAddress().length * Byte.SIZE;
        long bits = slash < 0 ? width : Decimal.parse(text.substring(slash + 1));
        return bits < 0 || bits > width ? null : new IpRange(network, (int) bits);
    }

    /** Null unless the text is a numeric address. No name is ever looked up. */
    public static @Nullable InetAddress parseAddress(String text) {
        try {
            return LITERAL.matcher(text).matches() ? InetAddress.ofLiteral(text) : null;
        } catch (IllegalArgumentException _) {
            return null;
        }
    }

    public boolean contains(InetAddress address) {
        byte[] own = network.getAddress();
        byte[] other = address.getAddress();
        int hostBits = own.length * Byte.SIZE - bits;
        return own.length == other.length
                && new BigInteger(1, own).shiftRight(hostBits).equals(new BigInteger(1, other).shiftRight(hostBits));
    }
}
