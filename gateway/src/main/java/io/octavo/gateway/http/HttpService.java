package io.octavo.gateway.http;

import io.octavo.gateway.error.S3Exception;

/** What a listener hands its requests to. */
public interface HttpService {
    /** Answers a request, on a virtual thread. If it leaves the response unfinished, the connection is broken. */
    void serve(Exchange exchange);

    /** Answers a request that cannot be served with a short error, on an event loop. */
    void refuse(Exchange exchange, S3Exception reason);
}
