package io.octavo.gateway.encryption;

import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.FrameSizes;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.function.Consumer;

/** Turns the frames that hold a range back into that range. No byte is passed on before its frame has verified. */
final class Decryptor {
    private final FrameCipher cipher;
    private final List<Encryption.Run> runs;
    private final long offset;
    private final long end;
    private final Consumer<Bytes> sink;
    private byte[] buffer = new byte[0];
    private int filled;
    private Frame frame;

    // The run in which the last frame was found, and where that starts. An object may have a run for each frame.
    private int runIndex;
    private long plainStart;
    private long storedStart;

    /** A frame's place in its upload part, among the object's plain bytes and among its stored ones. */
    private record Frame(int partNumber, long index, long plainOffset, int plainLength, long storedOffset) {
        int storedLength() {
            return plainLength + FrameSizes.OVERHEAD_BYTES;
        }

        long plainEnd() {
            return plainOffset + plainLength;
        }
    }

    /** For a range that is not empty. */
    Decryptor(Bytes dataKey, List<Encryption.Run> runs, long offset, long length, Consumer<Bytes> sink) {
        this.cipher = new FrameCipher(dataKey);
        this.runs = runs;
        this.offset = offset;
        this.end = offset + length;
        this.sink = sink;
        frame = frameOf(offset);
    }

    /** Where the stored bytes that {@link #accept} expects start. */
    long storedOffset() {
        return frameOf(offset).storedOffset;
    }

    long storedLength() {
        Frame last = frameOf(end - 1);
        return last.storedOffset + last.storedLength() - storedOffset();
    }

    void accept(Bytes stored) {
        for (Bytes rest = stored; !rest.isEmpty(); ) {
            if (buffer.length < frame.storedLength()) {
                buffer = new byte[frame.storedLength()];
            }
            int count = Math.min(rest.length(), frame.storedLength() - filled);
            rest.slice(0, count).copyTo(buffer, filled);
            rest = rest.sliceFrom(count);
            filled += count;
            if (filled == frame.storedLength()) {
                emit();
            }
        }
    }

    private void emit() {
        Bytes plain = cipher.decrypt(buffer, filled, frame.partNumber, frame.index);
        long from = Math.max(offset, frame.plainOffset);
        sink.accept(plain.slice((int) (from - frame.plainOffset), (int) (Math.min(end, frame.plainEnd()) - from)));
        filled = 0;
        if (frame.plainEnd() < end) {
            frame = frameOf(frame.plainEnd());
        }
    }

    private Frame frameOf(long position) {
        if (position < plainStart) {
            runIndex = 0;
            plainStart = 0;
            storedStart = 0;
        }
        for (; runIndex < runs.size(); runIndex++) {
            Encryption.Run run = runs.get(runIndex);
            long storedPart = FrameSizes.stored(run.size());
            if (position < plainStart + run.count() * run.size()) {
                long part = (position - plainStart) / run.size();
                long index = (position - plainStart) % run.size() / FrameSizes.PLAIN_BYTES;
                long inPart = index * FrameSizes.PLAIN_BYTES;
                return new Frame(
                        run.firstNumber() + (int) part,
                        index,
                        plainStart + part * run.size() + inPart,
                        (int) Math.min(FrameSizes.PLAIN_BYTES, run.size() - inPart),
                        storedStart + part * storedPart + index * FrameSizes.STORED_BYTES);
            }
            plainStart += run.count() * run.size();
            storedStart += run.count() * storedPart;
        }
        throw new IndexOutOfBoundsException("byte " + position + " of an object of " + plainStart);
    }
}
