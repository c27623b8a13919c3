package io.octavo.gateway.object;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Attributes.Field;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.payload.ContentEncoding;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The headers that are stored with an object and given back with it. The standard ones are kept byte for byte. */
public final class ObjectHeaders {
    private static final String METADATA_PREFIX = "x-amz-meta-";
    private static final int METADATA_BYTES_MAX = 2048;
    private static final String DEFAULT_TYPE = "binary/octet-stream";

    /** From the stored name to the spelling in a response. */
    private static final Map<String, String> STANDARD = Map.of(
            "cache-control", "Cache-Control",
            "content-disposition", "Content-Disposition",
            "content-encoding", "Content-Encoding",
            "content-language", "Content-Language",
            "content-type", "Content-Type",
            "expires", "Expires");

    private static final String OVERRIDE_PREFIX = "response-";

    private ObjectHeaders() {}

    public static Attributes read(Headers headers, UserId owner) {
        return read(headers, owner, METADATA_BYTES_MAX);
    }

    /** For an object that another server has accepted. */
    public static Attributes readOfAnySize(Headers headers, UserId owner) {
        return read(headers, owner, Integer.MAX_VALUE);
    }

    private static Attributes read(Headers headers, UserId owner, int metadataBytesMax) {
        List<Field> standard = new ArrayList<>();
        List<Field> metadata = new ArrayList<>();
        int metadataBytes = 0;
        for (String name : headers.names()) {
            String value = requireNonNull(headers.get(name));
            if (name.startsWith(METADATA_PREFIX)) {
                metadata.add(new Field(name.substring(METADATA_PREFIX.length()), MetadataText.fromHeader(value)));
                metadataBytes += name.length() - METADATA_PREFIX.length() + value.length();
            } else if (STANDARD.containsKey(name)) {
                String kept = name.equals("content-encoding") ? ContentEncoding.stored(headers) : value;
                if (kept != null && !kept.isEmpty()) {
                    standard.add(new Field(name, kept));
                }
            }
        }
        if (metadataBytes > metadataBytesMax) {
            throw S3Error.METADATA_TOO_LARGE
                    .exception()
                    .withDetail("Size", Integer.toString(metadataBytes))
                    .withDetail("MaxSizeAllowed", Integer.toString(METADATA_BYTES_MAX));
        }
        return new Attributes(owner, standard, metadata);
    }

    /** Writes the stored headers, then the request's {@code response-*} parameters over them. */
    static void write(Attributes attributes, Call call) {
        Response response = call.response();
        response.header("Content-Type", DEFAULT_TYPE);
        for (Field field : attributes.headers()) {
            response.header(STANDARD.getOrDefault(field.name(), field.name()), field.value());
        }
        for (Field field : attributes.metadata()) {
            response.header(METADATA_PREFIX + field.name(), MetadataText.toHeader(field.value()));
        }
        for (Parameter parameter : call.head().parameters()) {
            String name = parameter.name();
            String header =
                    name.startsWith(OVERRIDE_PREFIX) ? STANDARD.get(name.substring(OVERRIDE_PREFIX.length())) : null;
            if (header != null && call.caller() instanceof Caller.Anonymous) {
                // Or anyone could have a public object served as a page of this origin.
                throw S3Error.INVALID_REQUEST.exception("Only a signed request can set " + name + ".");
            }
            if (header != null) {
                response.header(
                        header, Headers.fromText(name, parameter.value()).getValue());
            }
        }
    }

    /** Writes those that a "not modified" answer must repeat, so that a cache can renew its copy. */
    static void writeFreshness(Attributes attributes, Response response) {
        for (Field field : attributes.headers()) {
            if (field.name().equals("cache-control") || field.name().equals("expires")) {
                response.header(requireNonNull(STANDARD.get(field.name())), field.value());
            }
        }
    }
}
