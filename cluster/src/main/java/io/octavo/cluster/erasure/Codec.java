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
    /** Columns are coded this many at a time, so that a short part is padded in its last strip only. */
    private static final int STRIP_BYTES = 16 << 10;

    private final Kernel kernel;

    /** By the first lost row, and by how many rows lie between it and the second. */
    private final List<List<Solution>> solutions = IntStream.range(0, Solution.P)
            .mapToObj(x -> IntStream.rangeClosed(x + 1, Solution.P)
                    .mapToObj(y -> Solution.of(x, y))
                    .toList())
            .toList();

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
            List<Bytes> solved = List.of(blank(columns), blank(columns));
            solveWithQ(known, missing, solved.getFirst(), solved.getLast());
            for (int index = 0; index < missing.size(); index++) {
                data.set(missing.get(index), solved.get(index));
            }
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
        doubleParity(data, p, q);
        return List.of(p, q);
    }

    void doubleParity(List<Bytes> data, Bytes p, Bytes q) {
        for (int from = 0; from < p.length(); from += STRIP_BYTES) {
            int count = Math.min(STRIP_BYTES, p.length() - from);
            kernel.parity(
                    strip(data.get(0), from, count),
                    strip(data.get(1), from, count),
                    strip(data.get(2), from, count),
                    strip(data.get(3), from, count),
                    p.slice(from, count),
                    q.slice(from, count));
        }
    }

    /** Writes the two missing data parts, or the only one and P. */
    void solveWithQ(Map<Integer, Bytes> known, List<Integer> missing, Bytes x, Bytes y) {
        int second = missing.size() == 2 ? missing.getLast() : Solution.P;
        Solution solution = solutions.get(missing.getFirst()).get(second - missing.getFirst() - 1);
        List<Bytes> rows = solution.rows().stream()
                .map(row -> requireNonNull(known.get(row)))
                .toList();
        Bytes q = requireNonNull(known.get(Solution.Q));
        for (int from = 0; from < x.length(); from += STRIP_BYTES) {
            int count = Math.min(STRIP_BYTES, x.length() - from);
            kernel.solve(
                    solution.factors(),
                    strip(rows.get(0), from, count),
                    strip(rows.get(1), from, count),
                    strip(rows.get(2), from, count),
                    q.slice(from, count),
                    x.slice(from, count),
                    y.slice(from, count));
        }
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
        Bytes padded = blank(count);
        part.sliceFrom(Math.min(from, part.length())).copyTo(padded.array(), 0);
        return padded;
    }

    private static Bytes blank(int length) {
        return Bytes.wrap(new byte[length]);
    }
}
