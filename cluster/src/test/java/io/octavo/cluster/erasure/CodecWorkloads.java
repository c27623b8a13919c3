package io.octavo.cluster.erasure;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * What {@link CodecBenchmark} has JMH measure: one blob of block-4-2 on one thread, with the first two data parts lost
 * for decoding. ISA-L writes into rows that exist, and so do {@code encode} and {@code decode}. The server calls {@code
 * split} and {@code rebuild}, which allocate them first.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 400, timeUnit = MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = MILLISECONDS)
public class CodecWorkloads {
    private static final List<Integer> LOST = List.of(0, 1);

    @Param({"262144", "4194304"})
    public int blobBytes;

    private final Codec codec = Codec.fastest();
    private Bytes blob;
    private List<Bytes> parts;
    private Map<Integer, Bytes> survivors;
    private Bytes first;
    private Bytes second;
    private Isal encoder;
    private Isal decoder;

    @Setup
    public void makeABlob() throws Throwable {
        blob = Bytes.wrap(new byte[blobBytes]);
        new SplittableRandom(1).nextBytes(blob.array());
        parts = codec.split(Species.BLOCK_4_2, blob);
        survivors = Map.of(2, parts.get(2), 3, parts.get(3), 4, parts.get(4), 5, parts.get(5));
        first = Bytes.wrap(new byte[blobBytes / 4]);
        second = Bytes.wrap(new byte[blobBytes / 4]);
        encoder = Isal.encoder(parts);
        decoder = Isal.decoder(parts);
    }

    /** At the end, so that it is the compiled code whose bytes are compared. */
    @TearDown
    public void checkThatAllAgree() throws Throwable {
        List<Bytes> parity = parts.subList(4, 6);
        encode();
        assertThat(List.of(first, second)).isEqualTo(parity);
        isalEncode();
        assertThat(encoder.takeOutputs()).isEqualTo(parity);
        assertThat(isalPqGen()).isZero();
        assertThat(encoder.takeOutputs()).isEqualTo(parity);

        List<Bytes> lost = parts.subList(0, 2);
        decode();
        assertThat(List.of(first, second)).isEqualTo(lost);
        isalDecode();
        assertThat(decoder.takeOutputs()).isEqualTo(lost);
    }

    @Benchmark
    public void encode() {
        codec.doubleParity(parts, first, second);
    }

    @Benchmark
    public List<Bytes> split() {
        return codec.split(Species.BLOCK_4_2, blob);
    }

    @Benchmark
    public void isalEncode() throws Throwable {
        encoder.ecEncodeData();
    }

    @Benchmark
    public int isalPqGen() throws Throwable {
        return encoder.pqGen();
    }

    @Benchmark
    public void decode() {
        codec.solveWithQ(survivors, LOST, first, second);
    }

    @Benchmark
    public List<Bytes> rebuild() {
        return codec.rebuild(Species.BLOCK_4_2, survivors, blobBytes / 4);
    }

    @Benchmark
    public void isalDecode() throws Throwable {
        decoder.ecEncodeData();
    }
}
