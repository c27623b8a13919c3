package io.octavo.cluster.client;

import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.request.Request;
import java.util.function.Function;

/** A draft whose bytes a request can take over. */
interface ContentDraft extends Draft {
    ObjectName name();

    /** Waits until the bytes are synced, and only then asks the tablet to name them. */
    <R> R commit(Function<NewContent, Request<R>> request);
}
