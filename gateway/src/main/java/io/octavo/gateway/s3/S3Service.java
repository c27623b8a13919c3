package io.octavo.gateway.s3;

import io.octavo.cluster.template.TemplateException;
import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.ClientGoneException;
import io.octavo.gateway.http.Exchange;
import io.octavo.gateway.http.HttpService;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.metrics.RequestMeters;
import io.octavo.gateway.metrics.RequestTrace;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.security.SecureRandom;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Gives each request an id, and turns whatever goes wrong with it into an S3 error. */
final class S3Service implements HttpService {
    private static final Logger LOG = LoggerFactory.getLogger(S3Service.class);

    private final WarningRation warnings = new WarningRation();
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    /** After these, the declared length may be what was wrong, and the rest of the body would start the next request. */
    private static final Set<S3Error> BODY_IN_DOUBT =
            EnumSet.of(S3Error.BAD_DIGEST, S3Error.X_AMZ_CONTENT_SHA256_MISMATCH);

    private final Pipeline pipeline;
    private final RequestMeters meters;
    private final AtomicLong requestIds = new AtomicLong(new SecureRandom().nextLong());

    S3Service(Pipeline pipeline, RequestMeters meters) {
        this.meters = meters;
        this.pipeline = pipeline;
    }

    @Override
    public void serve(Exchange exchange) {
        answer(
                exchange,
                trace -> pipeline.answer(
                        exchange.head(),
                        exchange.client(),
                        trace.counting(exchange.body()),
                        exchange.response(),
                        trace));
    }

    @Override
    public void refuse(Exchange exchange, S3Exception reason) {
        answer(exchange, _ -> {
            throw reason;
        });
    }

    private void answer(Exchange exchange, Consumer<RequestTrace> work) {
        Response response = exchange.response();
        String requestId = HEX.toHexDigits(requestIds.incrementAndGet());
        response.lastingHeader("x-amz-request-id", requestId).lastingHeader("Server", "Octavo");
        RequestTrace trace = meters.begin(requestId, exchange.client());
        response.meter(trace::sent);
        int status = RequestTrace.CLIENT_GONE;
        try {
            work.accept(trace);
            status = response.status();
        } catch (ClientGoneException e) {
            LOG.debug("Request {} was not answered: {}", requestId, e.getMessage());
        } catch (RuntimeException e) {
            S3Exception failure = explain(e, exchange, requestId);
            status = failure.error().status();
            trace.failed(failure.error());
            fail(response, failure, requestId);
        } finally {
            trace.end(status);
        }
    }

    private S3Exception explain(RuntimeException failure, Exchange exchange, String requestId) {
        return switch (failure) {
            case S3Exception refusal -> refusal;
            case StorageException e -> {
                LOG.atLevel(
                                e.fault() != Fault.OVERLOADED && warnings.allows(System.nanoTime())
                                        ? Level.WARN
                                        : Level.DEBUG)
                        .log("Request {} ({}) failed: {}: {}", requestId, exchange, e.fault(), e.getMessage());
                yield e instanceof TemplateException ? Refusals.templateIsOut() : Refusals.explain(e.fault());
            }
            default -> {
                LOG.error("Request {} ({}) failed", requestId, exchange, failure);
                yield S3Error.INTERNAL_ERROR.exception();
            }
        };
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
