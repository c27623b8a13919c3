/**
 * HTTP/1.1 on Vert.x, turned into blocking calls. Each request runs on a virtual thread of its own, and its bodies
 * cross to and from the event loop through small bounded queues. Nothing here knows an S3 operation.
 */
@NullMarked
package io.octavo.gateway.http;

import org.jspecify.annotations.NullMarked;
