package io.octavo.gateway.s3;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.RefusedException;
import io.octavo.gateway.access.Authorizer;
import io.octavo.gateway.auth.Authenticator;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.call.VersionIds;
import io.octavo.gateway.cors.CorsOperations;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.http.ClientGoneException;
import io.octavo.gateway.http.Exchange;
import io.octavo.gateway.http.HttpService;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.route.Addressing;
import io.octavo.gateway.route.Operation;
import io.octavo.gateway.route.Router;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.route.UnenforcedHeaders;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Takes a request through the steps that all share: address, route, authenticate, authorize, act, or else explain. */
final class S3Service implements HttpService {
    private static final Logger LOG = LoggerFactory.getLogger(S3Service.class);
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final Buckets buckets;
    private final Addressing addressing;
    private final Authenticator authenticator;
    private final Authorizer authorizer;
    private final CorsOperations cors;
    private final Handlers handlers;
    private final AtomicLong requestIds = new AtomicLong(new SecureRandom().nextLong());

    S3Service(Catalog catalog, Addressing addressing, Authenticator authenticator, Authorizer authorizer) {
        this.buckets = catalog.buckets();
        this.addressing = addressing;
        this.authenticator = authenticator;
        this.authorizer = authorizer;
        this.cors = new CorsOperations(buckets);
        this.handlers = new Handlers(catalog, cors);
    }

    @Override
    public void serve(Exchange exchange) {
        String requestId = begin(exchange.response());
        try {
            RequestHead head = exchange.head();
            Target target = addressing.target(head);
            try {
                answer(exchange, head, target);
            } catch (RefusedException e) {
                throw Refusals.explain(e.refusal(), target);
            }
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

    private void answer(Exchange exchange, RequestHead head, Target target) {
        Response response = exchange.response();
        Bucket bucket =
                target.bucket().isEmpty() ? null : buckets.find(target.bucket()).orElse(null);
        if (head.method().equals("OPTIONS")) {
            cors.preflight(head, bucket, response);
            return;
        }
        if (bucket != null) {
            cors.decorate(head, bucket, response);
        }
        Operation operation = Router.route(head, target);
        Caller caller = authenticator.authenticate(head, target.virtualHosted() ? target.bucket() : null);
        String origin = addressing.origin(head, target);
        Call call = new Call(head, target, bucket, caller, authorizer, origin, exchange.body(), response);
        admit(operation, call);
        handlers.of(operation).accept(call);
    }

    private static void admit(Operation operation, Call call) {
        Bucket bucket = operation.needsExistingBucket() ? call.bucket() : null;
        call.require(operation.permission(), bucket, call.target().key());
        if (bucket != null) {
            call.requireExpectedOwner("x-amz-expected-bucket-owner", bucket);
        }
        Target.checkKeyLength(call.target().key());
        VersionIds.check(call.head().parameter("versionId"));
        UnenforcedHeaders.refuse(call.headers());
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
        XmlWriter xml =
                XmlWriter.error().element("Code", failure.error().code()).element("Message", failure.getMessage());
        failure.details().forEach(xml::element);
        response.reset().status(failure.error().status());
        failure.headers().forEach(response::header);
        response.send(xml.element("RequestId", requestId));
    }
}
