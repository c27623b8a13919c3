package io.octavo.gateway.s3;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.gateway.bucket.BucketOperations;
import io.octavo.gateway.bucket.FixedSettings;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.cors.CorsOperations;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.listing.ObjectListings;
import io.octavo.gateway.listing.UploadListings;
import io.octavo.gateway.multipart.Completion;
import io.octavo.gateway.multipart.MultipartOperations;
import io.octavo.gateway.object.ObjectDeletes;
import io.octavo.gateway.object.ObjectReads;
import io.octavo.gateway.object.ObjectWrites;
import io.octavo.gateway.route.Operation;
import java.util.function.Consumer;

/** The code that performs each operation. */
final class Handlers {
    private final BucketOperations buckets;
    private final CorsOperations cors;
    private final ObjectListings objectListings;
    private final UploadListings uploadListings;
    private final ObjectReads reads;
    private final ObjectWrites writes;
    private final ObjectDeletes deletes;
    private final MultipartOperations multipart;
    private final Completion completion;
    private final DocumentBudget documents = new DocumentBudget();

    Handlers(Catalog catalog, CorsOperations cors) {
        this.buckets = new BucketOperations(catalog.buckets());
        this.cors = cors;
        this.objectListings = new ObjectListings(catalog.objects());
        this.uploadListings = new UploadListings(catalog.uploads());
        this.reads = new ObjectReads(catalog.objects());
        this.writes = new ObjectWrites(catalog);
        this.deletes = new ObjectDeletes(catalog.objects());
        this.multipart = new MultipartOperations(catalog);
        this.completion = new Completion(catalog);
    }

    Consumer<Call> of(Operation operation) {
        return switch (operation) {
            case LIST_BUCKETS -> buckets::list;
            case CREATE_BUCKET -> documents.guard(buckets::create);
            case HEAD_BUCKET -> buckets::head;
            case DELETE_BUCKET -> buckets::delete;
            case GET_BUCKET_LOCATION -> buckets::locate;
            case GET_BUCKET_ACL -> FixedSettings::acl;
            case GET_BUCKET_LIFECYCLE_CONFIGURATION -> FixedSettings.absent(S3Error.NO_SUCH_LIFECYCLE_CONFIGURATION);
            case GET_BUCKET_POLICY -> FixedSettings.absent(S3Error.NO_SUCH_BUCKET_POLICY);
            case GET_BUCKET_REQUEST_PAYMENT -> FixedSettings::requestPayment;
            case GET_BUCKET_TAGGING -> FixedSettings.absent(S3Error.NO_SUCH_TAG_SET);
            case GET_BUCKET_VERSIONING -> FixedSettings::versioning;
            case GET_BUCKET_CORS -> cors::get;
            case PUT_BUCKET_CORS -> documents.guard(cors::put);
            case DELETE_BUCKET_CORS -> cors::delete;
            case LIST_OBJECTS -> objectListings::listV1;
            case LIST_OBJECTS_V2 -> objectListings::listV2;
            case LIST_OBJECT_VERSIONS -> objectListings::listVersions;
            case LIST_MULTIPART_UPLOADS -> uploadListings::listUploads;
            case PUT_OBJECT -> writes::put;
            case POST_OBJECT -> throw new IllegalArgumentException("a form upload needs its form as well as its call");
            case COPY_OBJECT -> writes::copy;
            case GET_OBJECT -> reads::get;
            case HEAD_OBJECT -> reads::head;
            case DELETE_OBJECT -> deletes::delete;
            case DELETE_OBJECTS -> documents.guard(deletes::deleteBatch);
            case GET_OBJECT_ACL -> reads::acl;
            case GET_OBJECT_TAGGING -> reads::tagging;
            case CREATE_MULTIPART_UPLOAD -> multipart::create;
            case UPLOAD_PART -> multipart::uploadPart;
            case UPLOAD_PART_COPY -> multipart::copyPart;
            case COMPLETE_MULTIPART_UPLOAD -> documents.guard(completion::complete);
            case ABORT_MULTIPART_UPLOAD -> multipart::abort;
            case LIST_PARTS -> uploadListings::listParts;
        };
    }
}
