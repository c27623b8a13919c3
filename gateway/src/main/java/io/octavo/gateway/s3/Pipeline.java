package io.octavo.gateway.s3;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.RefusedException;
import io.octavo.gateway.access.Access;
import io.octavo.gateway.access.Authorizer;
import io.octavo.gateway.access.Subject;
import io.octavo.gateway.auth.Authenticator;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.cors.CorsOperations;
import io.octavo.gateway.form.PostForm;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.metrics.RequestTrace;
import io.octavo.gateway.object.FormUploads;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.IpRange;
import io.octavo.gateway.request.Peer;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.route.Addressing;
import io.octavo.gateway.route.Operation;
import io.octavo.gateway.route.Router;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.route.UnenforcedHeaders;
import io.octavo.gateway.sts.TokenService;
import java.net.InetAddress;
import java.time.InstantSource;
import java.util.List;

/** The steps that every request takes: find the bucket, route, authenticate, authorize, act. */
final class Pipeline {
    private final Catalog catalog;
    private final List<IpRange> tlsProxies;
    private final Addressing addressing;
    private final Authenticator authenticator;
    private final Authorizer authorizer;
    private final InstantSource clock;
    private final CorsOperations cors;
    private final Handlers handlers;
    private final TokenService tokens;

    Pipeline(Catalog catalog, S3Settings settings, InstantSource clock) {
        this.catalog = catalog;
        this.tlsProxies = settings.tlsProxies();
        this.addressing = new Addressing(settings.domain(), settings.publicUrl());
        this.authenticator = new Authenticator(catalog.accessKeys(), clock, settings.publicUrl());
        this.authorizer = new Authorizer(catalog.users());
        this.clock = clock;
        this.cors = new CorsOperations(catalog.buckets());
        this.handlers = new Handlers(catalog, cors);
        this.tokens = new TokenService(authenticator);
    }

    void answer(RequestHead head, InetAddress client, Body body, Response response, RequestTrace trace) {
        Peer peer = Peer.of(client, head, tlsProxies);
        trace.decoded(head, peer);
        Target target = addressing.target(head);
        trace.addressed(target);
        try {
            Bucket bucket = target.bucket().isEmpty()
                    ? null
                    : catalog.buckets().find(target.bucket()).orElse(null);
            if (head.method().equals("OPTIONS")) {
                trace.routed("Preflight");
                cors.preflight(head, bucket, response);
                return;
            }
            if (bucket != null) {
                cors.decorate(head, bucket, response);
            }
            Operation operation = Router.route(head, target);
            trace.routed(operation.apiName());
            if (operation == Operation.ASSUME_ROLE) {
                tokens.serve(head, body, response, caller -> access(caller, head, peer, trace));
                return;
            }
            Caller caller = authenticator.authenticate(head, target.virtualHosted() ? target.bucket() : null);
            String origin = addressing.origin(head, target);
            Access access = access(caller, head, peer, trace);
            perform(
                    operation,
                    new Call(head, target, bucket, caller, access, operation.permission(), origin, body, response),
                    trace);
        } catch (RefusedException e) {
            throw Refusals.explain(e.refusal(), target);
        }
    }

    private Access access(Caller caller, RequestHead head, Peer peer, RequestTrace trace) {
        trace.authenticated(caller);
        return Access.of(authorizer, caller, head, peer, clock.instant());
    }

    private void perform(Operation operation, Call call, RequestTrace trace) {
        if (operation == Operation.POST_OBJECT) {
            // A form's key and signature are in its body, so its fields are read before it can be admitted.
            PostForm form =
                    PostForm.read(call.head(), call.body(), call.bucket().name(), authenticator, clock.instant());
            Headers headers = FormUploads.headersOf(form);
            Call posted = call.forForm(
                            form.caller(),
                            access(form.caller(), call.head(), call.access().peer(), trace),
                            form.key())
                    .asking(() -> headers);
            trace.addressed(posted.target());
            admit(operation, posted);
            handlers.forms().post(posted, form, headers);
        } else {
            admit(operation, call);
            handlers.of(operation).accept(call);
        }
    }

    private void admit(Operation operation, Call call) {
        Subject subject = operation.needsExistingBucket()
                ? call.subject()
                : new Subject(call.target().bucket(), null, "", null, null);
        Target.checkKeyLength(call.target().key());
        switch (operation.check()) {
            case ON_HEAD -> call.access().require(call.permission(), subject);
            case ON_UPLOAD ->
                call.access().asking(new UploadHeaders(catalog.uploads(), call)).require(call.permission(), subject);
            case ON_CONTENTS -> call.access().requireSomewhere(call.permission(), call.bucket());
            case ON_VERSION -> {}
        }
        if (operation.needsExistingBucket()) {
            call.requireExpectedOwner("x-amz-expected-bucket-owner", call.bucket());
        }
        UnenforcedHeaders.refuse(operation, call.headers());
    }
}
