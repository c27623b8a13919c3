package io.octavo.gateway.admin;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The JSON of the admin API. A request may hold no unknown field, and an answer may, so that fields can be added. */
public final class AdminJson {
    private static final ObjectMapper MAPPER = new ObjectMapper().disable(SerializationFeature.FAIL_ON_EMPTY_BEANS);

    private AdminJson() {}

    public static Bytes write(Object value) {
        try {
            return Bytes.wrap(MAPPER.writeValueAsBytes(value));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static String pretty(Object value) {
        return MAPPER.valueToTree(value).toPrettyString();
    }

    public static <T> T read(byte[] json, Class<T> type) throws IOException {
        return MAPPER.readerFor(type)
                .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .readValue(json);
    }

    static <T> T readStrictly(byte[] json, Class<T> type) throws IOException {
        T value = MAPPER.readValue(json, type);
        if (value == null) {
            throw new IOException("it is null");
        }
        return value;
    }

    static String reason(IOException failure) {
        return String.valueOf(
                failure instanceof JsonProcessingException json ? json.getOriginalMessage() : failure.getMessage());
    }
}
