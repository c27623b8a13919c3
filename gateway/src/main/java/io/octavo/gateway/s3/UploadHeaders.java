package io.octavo.gateway.s3;

import io.octavo.cluster.catalog.Uploads;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.request.Headers;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The headers that began a call's multipart upload. A policy that demands, say, encryption of every PutObject then holds
 * for the parts too, which do not repeat the header. They are read once, and only if a policy tests one.
 */
final class UploadHeaders implements Supplier<Headers> {
    private final Uploads uploads;
    private final Call call;
    private @Nullable Headers headers;

    UploadHeaders(Uploads uploads, Call call) {
        this.uploads = uploads;
        this.call = call;
    }

    @Override
    public Headers get() {
        if (headers == null) {
            headers = read();
        }
        return headers;
    }

    /** That an upload does not exist is for the handler to say, to a caller that has been let in. */
    private Headers read() {
        return Headers.of(uploads.asked(call.objectName(), call.parameter("uploadId")).stream()
                .map(field -> Map.entry(field.name(), field.value()))
                .toList());
    }
}
