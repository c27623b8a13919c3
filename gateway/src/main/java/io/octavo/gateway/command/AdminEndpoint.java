package io.octavo.gateway.command;

import java.net.URI;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Where a command reaches the admin API: {@code HOST:PORT} for plain HTTP, or a URL such as {@code https://HOST:PORT}. */
record AdminEndpoint(Address address, boolean secure) {
    private static final Pattern URL = Pattern.compile("http(s?)://([^/]+?)(:[0-9]+)?/?");

    static AdminEndpoint parse(String text) {
        Matcher url = URL.matcher(text);
        try {
            if (!url.matches()) {
                return new AdminEndpoint(Address.parse(text), false);
            }
            boolean secure = !url.group(1).isEmpty();
            String port = url.group(3) != null ? url.group(3) : secure ? ":443" : ":80";
            return new AdminEndpoint(Address.parse(url.group(2) + port), secure);
        } catch (TypeConversionException _) {
            // Not quoted, since a URL may hold a password.
            throw new TypeConversionException("it must be HOST:PORT, or https://HOST:PORT without a path");
        }
    }

    URI uri(String path) {
        return URI.create(address.url(secure ? "https" : "http") + path);
    }

    @Override
    public String toString() {
        return (secure ? "https://" : "") + address;
    }

    static final class Converter implements ITypeConverter<AdminEndpoint> {
        @Override
        public AdminEndpoint convert(String text) {
            return parse(text);
        }
    }
}
