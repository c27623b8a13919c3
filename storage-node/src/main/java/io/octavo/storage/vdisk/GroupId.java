package io.octavo.storage.vdisk;

/** A group of VDisks. Ids are never reused. */
public record GroupId(int value) {
    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
