package io.octavo.gateway.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** Bodies of raw text that arrive in slices. Each slice is overwritten as soon as its time is up. */
public final class Bodies {
    public static final Body UNTOUCHABLE = () -> {
        throw new AssertionError("the body was read");
    };

    private Bodies() {}

    public static Body whole(String raw) {
        return of(List.of(raw));
    }

    public static Body splitAt(String raw, int index) {
        return of(List.of(raw.substring(0, index), raw.substring(index)));
    }

    public static Body inSlicesOf(String raw, int length) {
        List<String> slices = new ArrayList<>();
        for (int start = 0; start < raw.length(); start += length) {
            slices.add(raw.substring(start, Math.min(raw.length(), start + length)));
        }
        return of(slices);
    }

    public static String drain(Body body) {
        StringBuilder all = new StringBuilder();
        for (Bytes slice = body.next(); slice != null; slice = body.next()) {
            all.append(new String(slice.array(), slice.offset(), slice.length(), ISO_8859_1));
        }
        return all.toString();
    }

    private static Body of(List<String> slices) {
        Iterator<String> rest = slices.iterator();
        byte[] buffer =
                new byte[3 + slices.stream().mapToInt(String::length).max().orElse(0)];
        return () -> {
            Arrays.fill(buffer, (byte) '#');
            if (!rest.hasNext()) {
                return null;
            }
            byte[] slice = rest.next().getBytes(ISO_8859_1);
            System.arraycopy(slice, 0, buffer, 3, slice.length);
            return Bytes.wrap(buffer, 3, slice.length);
        };
    }
}
