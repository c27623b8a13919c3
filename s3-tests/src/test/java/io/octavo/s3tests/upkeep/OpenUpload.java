package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.harness.Content.MIB;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Sends the head of an upload of 100 MiB, and leaves the body to the test. */
final class OpenUpload {
    private OpenUpload() {}

    static Socket start(Server server, TestBucket bucket, String moreHeaders) throws IOException {
        URI target;
        try (S3Presigner presigner = server.endpoint().presigner().build()) {
            target = URI.create(presigner
                    .presignPutObject(request -> request.signatureDuration(Duration.ofMinutes(5))
                            .putObjectRequest(put -> put.bucket(bucket.name()).key("large")))
                    .url()
                    .toString());
        }
        Socket socket = server.endpoint().connect();
        socket.getOutputStream()
                .write("PUT %s?%s HTTP/1.1\r\nHost: %s\r\nContent-Length: %d\r\n%s\r\n"
                        .formatted(
                                target.getRawPath(),
                                target.getRawQuery(),
                                target.getAuthority(),
                                100 * MIB,
                                moreHeaders)
                        .getBytes(UTF_8));
        return socket;
    }
}
