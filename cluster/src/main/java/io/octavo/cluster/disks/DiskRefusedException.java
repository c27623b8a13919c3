package io.octavo.cluster.disks;

/** A change of the store's disks or nodes cannot be made as asked. The message is one line for the operator, and says what to do. */
public final class DiskRefusedException extends RuntimeException {
    public DiskRefusedException(String message) {
        super(message.replaceAll("\\p{Cntrl}", " "));
    }
}
