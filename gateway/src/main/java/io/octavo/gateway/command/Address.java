package io.octavo.gateway.command;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** A host and a port: {@code 127.0.0.1:9000}, {@code [::1]:9000}, or {@code :9000} for every interface. */
public record Address(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([0-9A-Fa-f:.]+)]|([A-Za-z0-9.-]*)):([0-9]{1,5})");
    private static final int PORT_MAX = 65_535;

    public static Address parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches() || Integer.parseInt(form.group(3)) > PORT_MAX) {
            throw new TypeConversionException("'" + text + "' is not HOST:PORT, such as 127.0.0.1:9000");
        }
        String host = form.group(1) != null ? form.group(1) : form.group(2);
        return new Address(host.isEmpty() ? "0.0.0.0" : host, Integer.parseInt(form.group(3)));
    }

    public Address withPort(int bound) {
        return new Address(host, bound);
    }

    /** Blocks to look the name up. One that is unknown is not this machine's. */
    public boolean isThisMachine() {
        try {
            for (InetAddress address : InetAddress.getAllByName(host)) {
                if (!address.isLoopbackAddress()
                        && !address.isAnyLocalAddress()
                        && NetworkInterface.getByInetAddress(address) == null) {
                    return false;
                }
            }
            return true;
        } catch (IOException _) {
            return false;
        }
    }

    /** Blocks to look the name up. */
    public boolean isLoopback() {
        try {
            return InetAddress.getByName(host).isLoopbackAddress();
        } catch (IOException _) {
            return false;
        }
    }

    /** How this machine reaches the address. */
    public String url(String scheme) {
        return scheme + "://" + (host.equals("0.0.0.0") || host.equals("::") ? new Address("127.0.0.1", port) : this);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
