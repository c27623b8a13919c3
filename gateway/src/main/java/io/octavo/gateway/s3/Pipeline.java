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
import io.octavo.gateway.form.PostForm;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.object.FormUploads;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.route.Addressing;
import io.octavo.gateway.route.Operation;
import io.octavo.gateway.route.Router;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.route.UnenforcedHeaders;
import java.time.InstantSource;

/** The steps that every request takes: find the bucket, route, authenticate, authorize, act. */
final class Pipeline {
    private final Buckets buckets;
    private final Addressing addressing;
    private final Authenticator authenticator;
    private final Authorizer authorizer;
    private final InstantSource clock;
    private final CorsOperations cors;
    private final Handlers handlers;
    private final FormUploads forms;

    Pipeline(Catalog catalog, S3Settings settings, Authorizer authorizer, InstantSource clock) {
        this.buckets = catalog.buckets();
        this.addressing = new Addressing(settings.domain(), settings.publicUrl());
        this.authenticator = new Authenticator(catalog.accessKeys(), clock, settings.publicUrl());
        this.authorizer = authorizer;
        this.clock = clock;
        this.cors = new CorsOperations(buckets);
        this.handlers = new Handlers(catalog, cors);
        this.forms = new FormUploads(catalog.objects());
    }

    void answer(RequestHead head, Body body, Response response) {
        Target target = addressing.target(head);
        try {
            Bucket bucket = target.bucket().isEmpty()
                    ? null
                    : buckets.find(target.bucket()).orElse(null);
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
            perform(operation, new Call(head, target, bucket, caller, authorizer, origin, body, response));
        } catch (RefusedException e) {
            throw Refusals.explain(e.refusal(), target);
        }
    }

    private void perform(Operation operation, Call call) {
        if (operation == Operation.POST_OBJECT) {
            // A form's key and signature are in its body, so its fields are read before it can be admitted.
            PostForm form =
                    PostForm.read(call.head(), call.body(), call.bucket().name(), authenticator, clock.instant());
            Call posted = call.forForm(form.caller(), form.key());
            admit(operation, posted);
            forms.post(posted, form);
        } else {
            admit(operation, call);
            handlers.of(operation).accept(call);
        }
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
}
