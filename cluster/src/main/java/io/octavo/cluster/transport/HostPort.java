package io.octavo.cluster.transport;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An address taken apart. An empty host stands for every interface. */
record HostPort(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([^\\[\\]\\s]+)]|([\\w.-]*)):([1-9][0-9]{0,4})");
    private static final int PORT_MAX = 65_535;

    static HostPort parse(String address) {
        Matcher form = FORM.matcher(address);
        if (!form.matches() || Integer.parseInt(form.group(3)) > PORT_MAX) {
            throw new IllegalArgumentException("'" + address + "' is not HOST:PORT with a port from 1 to " + PORT_MAX);
        }
        String host = form.group(1) != null ? form.group(1) : form.group(2);
        return new HostPort(host.isEmpty() ? "0.0.0.0" : host, Integer.parseInt(form.group(3)));
    }
}
