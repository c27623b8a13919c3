package io.octavo.cluster.template;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;

/** A template cannot be reached, refuses, or has given an answer that cannot be right. */
public final class TemplateException extends StorageException {
    public TemplateException(String message) {
        super(Fault.UNAVAILABLE, message);
    }
}
