package io.octavo.gateway.s3;

import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.ClientGoneException;
import io.octavo.gateway.http.Exchange;
import io.octavo.gateway.http.HttpService;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.security.SecureRandom;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Gives each request an id, and turns whatever goes wrong with it into an S3 error. */
final class S3Service implements HttpService {
    private static final Logger LOG = LoggerFactory.getLogger(S3Service.class);
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    /** After these, the declared length may be what was wrong, and the rest of the body would start the next request. */
    private static final Set<S3Error> BODY_IN_DOUBT =
            EnumSet.of(S3Error.BAD_DIGEST, S3Error.X_AMZ_CONTENT_SHA256_MISMATCH);

    private final Pipeline pipeline;
    private final AtomicLong requestIds = new AtomicLong(new SecureRandom().nextLong());

    S3Service(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    @Override
    public void serve(Exchange exchange) {
        String requestId = begin(exchange.response());
        try {
            pipeline.answer(exchange.head(), exchange.client(), exchange.body(), exchange.response());
        } catch (S3Exception e) {
            fail(exchange.response(), e, requestId);
        } catch (ClientGoneException e) {
            LOG.debug("Request {} was not answered: {}", requestId, e.getMessage());
        } catch (StorageException e) {
            LOG.atLevel(e.fault() == Fault.OVERLOADED ? Level.DEBUG : Level.WARN)
                    .log("Request {} ({}) failed: {}: {}", requestId, exchange, e.fault(), e.getMessage());
            fail(exchange.response(), Refusals.explain(e.fault()), requestId);
        } catch (RuntimeException e) {
            LOG.error("Request {} ({}) failed", requestId, exchange, e);
            fail(exchange.response(), S3Error.INTERNAL_ERROR.exception(), requestId);
        }
    }

    @Override
    public void refuse(Exchange exchange, S3Exception reason) {
        fail(exchange.response(), reason, begin(exchange.response()));
    }

    private String begin(Response response) {
        String requestId = HEX.toHexDigits(requestIds.incrementAndGet());
        response.lastingHeader("x-amz-request-id", requestId).lastingHeader("Server", "Octavo");
        return requestId;
    }

    /** A response that has begun is left unfinished, which breaks the connection before the promised length. */
    private static void fail(Response response, S3Exception failure, String requestId) {
        if (response.hasBegun()) {
            return;
        }
        XmlWriter xml = XmlWriter.withoutNamespace("Error")
                .element("Code", failure.error().code())
                .element("Message", failure.getMessage());
        failure.details().forEach(xml::element);
        response.reset().status(failure.error().status());
        failure.headers().forEach(response::header);
        if (BODY_IN_DOUBT.contains(failure.error())) {
            response.header("Connection", "close");
        }
        response.send(xml.element("RequestId", requestId));
    }
}
