package io.octavo.cluster.group;

import io.octavo.cluster.erasure.Stripe;
import io.octavo.storage.bytes.Bytes;
import java.util.List;

/** A range of a blob that is not empty, in terms of the parts and columns that hold it. */
record ReadRange(Stripe stripe, int offset, int length, boolean wholeParts) {
    /** Columns from {@code from} up to but not including {@code to}. */
    record Columns(int from, int to) {
        int count() {
            return to - from;
        }
    }

    int firstPart() {
        return offset / stripe.width();
    }

    int lastPart() {
        return (offset + length - 1) / stripe.width();
    }

    /** Cuts a short range that straddles two parts, which would otherwise be decoded across the whole stripe. */
    List<ReadRange> pieces() {
        if (wholeParts || firstPart() == lastPart() || length >= stripe.width()) {
            return List.of(this);
        }
        int cut = stripe.start(lastPart());
        return List.of(
                new ReadRange(stripe, offset, cut - offset, false),
                new ReadRange(stripe, cut, offset + length - cut, false));
    }

    /** The columns of a data part that lie in the range. */
    Columns wanted(int part) {
        int start = stripe.start(part);
        return new Columns(Math.max(0, offset - start), Math.min(stripe.length(part), offset + length - start));
    }

    /** What to read of a data part when nothing has to be decoded. */
    Columns direct(int part) {
        return wholeParts ? forDecoding(part) : wanted(part);
    }

    /** The columns that are decoded if any part of the range is missing. */
    Columns decoded() {
        return wholeParts || firstPart() != lastPart() ? new Columns(0, stripe.width()) : wanted(firstPart());
    }

    /** As much of the decoded columns as a part has. */
    Columns forDecoding(int part) {
        Columns all = decoded();
        return new Columns(all.from, Math.clamp(stripe.length(part), all.from, all.to));
    }

    /** Cuts what is wanted of a data part out of bytes that start at the first of {@code held}. */
    Bytes cut(int part, Columns held, Bytes bytes) {
        Columns wanted = wanted(part);
        return bytes.slice(wanted.from - held.from, wanted.count());
    }
}
