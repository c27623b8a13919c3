package io.octavo.cluster.erasure;

import static java.util.Objects.requireNonNull;

import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Cuts blobs into parts, and rebuilds data parts from any sufficient set. Safe for use by many threads. */
public final class Codec {
    /** Columns are coded this many at a time, so that the passes over them stay in the first-level cache. */
    private static final int STRIP_BYTES = 4096;

    private static final Bytes ZEROS = Bytes.wrap(new byte[STRIP_BYTES]);
    private static final int P = 4;
    private static final int Q = 5;

    private final Kernel kernel;

    /** Entry {@code n} divides by {@code n}. Each weight in Q, and each sum of two, is below 16. */
    private final List<Multiplier> dividers = IntStream.range(0, 16)
            .mapToObj(n -> new Multiplier(Galois.inverse(n)))
            .toList();

    private final List<Multiplier> weights =
            IntStream.range(0, 4).mapToObj(part -> new Multiplier(weight(part))).toList();

    Codec(Kernel kernel) {
        this.kernel = kernel;
    }

    /** The fastest codec that this runtime offers, once it has passed its self-test. */
    public static Codec fastest() {
        // Only the optimizing compiler turns vectors into instructions. Without it they are far slower than scalars.
        boolean optimizes = !System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*");
        boolean vectors = optimizes
                && ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
                && VectorKernel.suitsProcessor();
        Codec codec = new Codec(vectors ? new VectorKernel() : new ScalarKernel());
        SelfTest.run(codec);
        return codec;
    }

    /** All parts of a blob, in order. Data parts and copies are slices of it. */
    public List<Bytes> split(Species species, Bytes blob) {
        Stripe stripe = new Stripe(species, blob.length());
        List<Bytes> parts = new ArrayList<>(species.parts());
        for (int part = 0; part < species.dataParts(); part++) {
            parts.add(blob.slice(stripe.start(part), stripe.length(part)));
        }
        parts.addAll(
                switch (species) {
                    case BLOCK_4_2 -> doubleParity(parts, stripe.width());
                    case BLOCK_2_1 -> List.of(sum(parts, stripe.width()));
                    case MIRROR_3, MIRROR_3_DC, NONE -> Collections.nCopies(species.parts() - 1, blob);
                });
        return parts;
    }

    /**
     * Decodes a run of columns, which need not be the whole stripe.
     *
     * @param known the same columns of at least as many parts as the species has data parts, by part index; shorter
     *     than {@code columns} only where a data part ends early
     * @return those columns of every data part: the known ones as given, the others padded to {@code columns}
     */
    public List<Bytes> rebuild(Species species, Map<Integer, Bytes> known, int columns) {
        if (known.size() < species.dataParts()) {
            throw new IllegalArgumentException("parts " + known.keySet() + " are too few to decode " + species);
        }
        if (species.dataParts() == 1) {
            return List.of(known.values().iterator().next());
        }
        List<Bytes> data = new ArrayList<>(species.dataParts());
        List<Integer> missing = new ArrayList<>(2);
        for (int part = 0; part < species.dataParts(); part++) {
            data.add(known.getOrDefault(part, Bytes.EMPTY));
            if (!known.containsKey(part)) {
                missing.add(part);
            }
        }
        Bytes p = known.get(species.dataParts());
        if (missing.size() == 1 && p != null) {
            data.set(missing.getFirst(), p);
            data.set(missing.getFirst(), sum(data, columns));
        } else if (!missing.isEmpty()) {
            solveWithQ(data, missing, known, columns);
        }
        return data;
    }

    /** The whole blob, from enough whole parts. */
    public Bytes join(Stripe stripe, Map<Integer, Bytes> parts) {
        List<Bytes> data = rebuild(stripe.species(), parts, stripe.width());
        return Bytes.concat(IntStream.range(0, data.size())
                .mapToObj(part -> data.get(part).slice(0, stripe.length(part)))
                .toList());
    }

    private List<Bytes> doubleParity(List<Bytes> data, int columns) {
        Bytes p = blank(columns);
        Bytes q = blank(columns);
        for (int from = 0; from < columns; from += STRIP_BYTES) {
            int count = Math.min(STRIP_BYTES, columns - from);
            parityOfStrip(data, from, p.slice(from, count), q.slice(from, count));
        }
        return List.of(p, q);
    }

    /**
     * Taking the known parts out of P and Q leaves {@code p = X + Y} and {@code q = xX + yY}, where x and y are the
     * weights of the missing parts X and Y. So {@code X = (q + yp) / (x + y)} and {@code Y = p + X}. When only X is
     * missing, y is zero.
     */
    private void solveWithQ(List<Bytes> data, List<Integer> missing, Map<Integer, Bytes> known, int columns) {
        boolean two = missing.size() == 2;
        Multiplier divider = dividers.get(weight(missing.getFirst()) ^ (two ? weight(missing.getLast()) : 0));
        Bytes first = blank(columns);
        Bytes second = blank(columns);
        Bytes scratch = blank(Math.min(STRIP_BYTES, columns));
        for (int from = 0; from < columns; from += STRIP_BYTES) {
            int count = Math.min(STRIP_BYTES, columns - from);
            Bytes p = second.slice(from, count);
            Bytes q = scratch.slice(0, count);
            parityOfStrip(data, from, p, q);
            kernel.add(requireNonNull(known.get(Q)).slice(from, count), q);
            if (two) {
                kernel.add(requireNonNull(known.get(P)).slice(from, count), p);
                kernel.addMultiple(weights.get(missing.getLast()), p, q);
            }
            kernel.addMultiple(divider, q, first.slice(from, count));
            kernel.add(first.slice(from, count), p);
        }
        data.set(missing.getFirst(), first);
        if (two) {
            data.set(missing.getLast(), second);
        }
    }

    private void parityOfStrip(List<Bytes> data, int from, Bytes p, Bytes q) {
        int count = p.length();
        kernel.parity(
                strip(data.get(0), from, count),
                strip(data.get(1), from, count),
                strip(data.get(2), from, count),
                strip(data.get(3), from, count),
                p,
                q);
    }

    private Bytes sum(List<Bytes> rows, int columns) {
        Bytes total = blank(columns);
        rows.forEach(row -> kernel.add(row, total.slice(0, row.length())));
        return total;
    }

    /** Columns of a part, with zeros past its end. */
    private static Bytes strip(Bytes part, int from, int count) {
        if (from + count <= part.length()) {
            return part.slice(from, count);
        }
        if (from >= part.length()) {
            return ZEROS.slice(0, count);
        }
        Bytes padded = blank(count);
        part.sliceFrom(from).copyTo(padded.array(), 0);
        return padded;
    }

    private static int weight(int part) {
        return 1 << part;
    }

    private static Bytes blank(int length) {
        return Bytes.wrap(new byte[length]);
    }
}
