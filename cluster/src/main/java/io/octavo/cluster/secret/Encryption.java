package io.octavo.cluster.secret;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How the bytes of an object or an upload are encrypted.
 *
 * @param masterKey the name of the key that wraps the data key; empty if the customer keeps that key
 * @param runs where the frames start anew; empty until the bytes are known
 */
public record Encryption(Scheme scheme, String masterKey, Bytes wrappedKey, List<Run> runs) {
    /** The number under which bytes that are no upload part are encrypted. */
    public static final int WHOLE_OBJECT = 0;

    /** As many as a multipart upload can make. The object's row lists them all. */
    public static final int RUNS_MAX = 10_000;

    /** Who keeps the key. The constants' names are stored. */
    public enum Scheme {
        S3,
        KMS,
        CUSTOMER
    }

    /** Upload parts or appends with consecutive numbers and one size, which is that of their plain bytes. */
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

    /** The number under which an append to the object is encrypted. */
    public int nextNumber() {
        return runs.getLast().firstNumber + runs.getLast().count;
    }

    /** With an append of so many plain bytes. Empty if there is no room for it. */
    public Optional<Encryption> followedBy(long size) {
        List<Run> all = new ArrayList<>(runs);
        all.add(new Run(nextNumber(), 1, size));
        return Optional.of(covering(all))
                .filter(longer -> longer.runs.size() <= RUNS_MAX && nextNumber() < Integer.MAX_VALUE);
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
