package io.octavo.gateway.auth;

import io.octavo.gateway.request.Parameter;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RequestHead;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The form in which Signature Version 4 signs a request, as raw text. */
final class CanonicalRequest {
    private static final Comparator<Parameter> QUERY_ORDER =
            Comparator.comparing(Parameter::name).thenComparing(Parameter::value);

    private CanonicalRequest() {}

    static String of(RequestHead head, List<String> signedHeaders, String path, String host, String payloadHash) {
        StringBuilder out = new StringBuilder(512);
        out.append(head.method()).append('\n').append(path).append('\n');
        appendQuery(out, head.parameters());
        out.append('\n');
        for (String name : signedHeaders) {
            out.append(name).append(':');
            List<String> values =
                    name.equals("host") ? List.of(host) : head.sentHeaders().all(name);
            for (int i = 0; i < values.size(); i++) {
                appendSingleSpaced(i == 0 ? out : out.append(','), values.get(i).trim());
            }
            out.append('\n');
        }
        return out.append('\n')
                .append(String.join(";", signedHeaders))
                .append('\n')
                .append(payloadHash)
                .toString();
    }

    private static void appendQuery(StringBuilder out, List<Parameter> parameters) {
        List<Parameter> encoded = new ArrayList<>(parameters.size());
        for (Parameter parameter : parameters) {
            if (!parameter.name().equals(ClaimV4.SIGNATURE_PARAMETER)) {
                encoded.add(new Parameter(
                        PercentEncoding.encode(parameter.name()), PercentEncoding.encode(parameter.value())));
            }
        }
        encoded.sort(QUERY_ORDER);
        String separator = "";
        for (Parameter parameter : encoded) {
            out.append(separator).append(parameter.name()).append('=').append(parameter.value());
            separator = "&";
        }
    }

    private static void appendSingleSpaced(StringBuilder out, String value) {
        if (value.indexOf(' ') < 0 && value.indexOf('\t') < 0) {
            out.append(value);
            return;
        }
        boolean afterBlank = false;
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            boolean blank = c == ' ' || c == '\t';
            if (!blank || !afterBlank) {
                out.append(blank ? ' ' : c);
            }
            afterBlank = blank;
        }
    }
}
