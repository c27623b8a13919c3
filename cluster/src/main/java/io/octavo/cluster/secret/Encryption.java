package io.octavo.cluster.secret;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.ArrayList;
import java.util.List;

/**
 * How the bytes of an object or an upload are encrypted.
 *
 * @param masterKey the name of the key that wraps the data key; empty if the customer keeps that key
 * @param runs where the frames start anew; empty until the bytes are known
 */
public record Encryption(Scheme scheme, String masterKey, Bytes wrappedKey, List<Run> runs) {
    /** The number under which bytes that are no upload part are encrypted. */
    public static final int WHOLE_OBJECT = 0;

    /** Who keeps the key. The constants' names are stored. */
    public enum Scheme {
        S3,
        KMS,
        CUSTOMER
    }

    /** Upload parts with consecutive numbers and one size, which is that of their plain bytes. */
    public record Run(int firstNumber, int count, long size) {}

    public static Encryption decode(Decoder in) {
        return new Encryption(
                Scheme.valueOf(in.string()),
                in.string(),
                in.bytes(),
                in.list(run -> new Run(run.count(), run.count(), run.varint())));
    }

    public void encode(Encoder out) {
        out.string(scheme.name()).string(masterKey).bytes(wrappedKey);
        out.list(
                runs,
                (run, item) -> item.varint(run.firstNumber).varint(run.count).varint(run.size));
    }

    /** With runs that spell these upload parts, which are joined where they can be. */
    public Encryption covering(List<Run> parts) {
        List<Run> joined = new ArrayList<>();
        for (Run part : parts) {
            Run last = joined.isEmpty() ? null : joined.getLast();
            if (last != null && last.size == part.size && last.firstNumber + last.count == part.firstNumber) {
                joined.set(joined.size() - 1, new Run(last.firstNumber, last.count + part.count, last.size));
            } else {
                joined.add(part);
            }
        }
        return new Encryption(scheme, masterKey, wrappedKey, List.copyOf(joined));
    }

    public long plainLength() {
        return runs.stream().mapToLong(run -> run.count * run.size).sum();
    }

    public long storedLength() {
        return runs.stream()
                .mapToLong(run -> run.count * FrameSizes.stored(run.size))
                .sum();
    }
}
