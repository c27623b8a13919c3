package io.octavo.gateway.s3;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.gateway.bucket.BucketCreation;
import io.octavo.gateway.bucket.BucketOperations;
import io.octavo.gateway.bucket.FixedSettings;
import io.octavo.gateway.bucket.VersioningOperations;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.cors.CorsOperations;
import io.octavo.gateway.encryption.Ciphers;
import io.octavo.gateway.encryption.EncryptionOperations;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.lifecycle.LifecycleOperations;
import io.octavo.gateway.listing.ObjectListings;
import io.octavo.gateway.listing.UploadListings;
import io.octavo.gateway.lock.LockOperations;
import io.octavo.gateway.multipart.Completion;
import io.octavo.gateway.multipart.MultipartOperations;
import io.octavo.gateway.object.FormUploads;
import io.octavo.gateway.object.NewObjects;
import io.octavo.gateway.object.ObjectAttributes;
import io.octavo.gateway.object.ObjectDeletes;
import io.octavo.gateway.object.ObjectReads;
import io.octavo.gateway.object.ObjectWrites;
import io.octavo.gateway.route.Operation;
import io.octavo.gateway.sharing.AclOperations;
import io.octavo.gateway.sharing.PolicyOperations;
import io.octavo.gateway.tagging.TaggingOperations;
import java.util.function.Consumer;

/** The code that performs each operation. */
final class Handlers {
    private final Buckets catalogBuckets;
    private final BucketCreation creation;
    private final BucketOperations buckets;
    private final VersioningOperations versioning;
    private final CorsOperations cors;
    private final AclOperations acls;
    private final PolicyOperations policies;
    private final EncryptionOperations encryption;
    private final LifecycleOperations lifecycles;
    private final LockOperations locks;
    private final TaggingOperations tagging;
    private final ObjectListings objectListings;
    private final UploadListings uploadListings;
    private final ObjectReads reads;
    private final ObjectAttributes attributes;
    private final ObjectWrites writes;
    private final FormUploads forms;
    private final ObjectDeletes deletes;
    private final MultipartOperations multipart;
    private final Completion completion;
    private final DocumentBudget documents = new DocumentBudget();

    Handlers(Catalog catalog, CorsOperations cors) {
        Ciphers ciphers = new Ciphers(catalog.masterKeys());
        this.cors = cors;
        catalogBuckets = catalog.buckets();
        lifecycles = new LifecycleOperations(catalogBuckets);
        NewObjects newObjects = new NewObjects(catalog, ciphers, lifecycles);
        creation = new BucketCreation(catalog);
        buckets = new BucketOperations(catalog);
        versioning = new VersioningOperations(catalogBuckets);
        acls = new AclOperations(catalog);
        policies = new PolicyOperations(catalogBuckets);
        encryption = new EncryptionOperations(catalogBuckets, ciphers);
        locks = new LockOperations(catalog);
        tagging = new TaggingOperations(catalog);
        objectListings = new ObjectListings(catalog);
        uploadListings = new UploadListings(catalog, lifecycles);
        reads = new ObjectReads(catalog.objects(), ciphers, lifecycles);
        attributes = new ObjectAttributes(catalog.objects(), ciphers);
        writes = new ObjectWrites(catalog, ciphers, newObjects);
        forms = new FormUploads(newObjects);
        deletes = new ObjectDeletes(catalog.objects());
        multipart = new MultipartOperations(catalog, ciphers, newObjects, lifecycles);
        completion = new Completion(catalog, ciphers, newObjects);
    }

    FormUploads forms() {
        return forms;
    }

    Consumer<Call> of(Operation operation) {
        return switch (operation) {
            case ASSUME_ROLE, POST_OBJECT -> throw new IllegalArgumentException(operation + " is signed in its body");
            case LIST_BUCKETS -> buckets::list;
            case CREATE_BUCKET -> documents.guard(creation::create);
            case HEAD_BUCKET -> buckets::head;
            case DELETE_BUCKET -> buckets::delete;
            case GET_BUCKET_LOCATION -> buckets::locate;
            case GET_BUCKET_ACL -> acls::getOfBucket;
            case PUT_BUCKET_ACL -> documents.guard(acls::putOfBucket);
            case GET_BUCKET_CORS -> cors::get;
            case PUT_BUCKET_CORS -> documents.guard(cors::put);
            case DELETE_BUCKET_CORS -> remove(BucketSetting.CORS);
            case GET_BUCKET_ENCRYPTION -> encryption::get;
            case PUT_BUCKET_ENCRYPTION -> documents.guard(encryption::put);
            case DELETE_BUCKET_ENCRYPTION -> remove(BucketSetting.ENCRYPTION);
            case GET_BUCKET_LIFECYCLE_CONFIGURATION -> lifecycles::get;
            case PUT_BUCKET_LIFECYCLE_CONFIGURATION -> documents.guard(lifecycles::put);
            case DELETE_BUCKET_LIFECYCLE -> remove(BucketSetting.LIFECYCLE);
            case GET_BUCKET_OWNERSHIP_CONTROLS -> policies::getOwnership;
            case PUT_BUCKET_OWNERSHIP_CONTROLS -> documents.guard(policies::putOwnership);
            case DELETE_BUCKET_OWNERSHIP_CONTROLS -> remove(BucketSetting.OWNERSHIP);
            case GET_BUCKET_POLICY -> policies::getPolicy;
            case PUT_BUCKET_POLICY -> documents.guard(policies::putPolicy);
            case DELETE_BUCKET_POLICY -> remove(BucketSetting.POLICY);
            case GET_BUCKET_POLICY_STATUS -> policies::getPolicyStatus;
            case GET_PUBLIC_ACCESS_BLOCK -> policies::getBlock;
            case PUT_PUBLIC_ACCESS_BLOCK -> documents.guard(policies::putBlock);
            case DELETE_PUBLIC_ACCESS_BLOCK -> remove(BucketSetting.PUBLIC_ACCESS_BLOCK);
            case GET_BUCKET_TAGGING -> tagging::getOfBucket;
            case PUT_BUCKET_TAGGING -> documents.guard(tagging::putOfBucket);
            case DELETE_BUCKET_TAGGING -> remove(BucketSetting.TAGS);
            case GET_BUCKET_VERSIONING -> versioning::get;
            case PUT_BUCKET_VERSIONING -> documents.guard(versioning::put);
            case GET_OBJECT_LOCK_CONFIGURATION -> locks::getConfiguration;
            case PUT_OBJECT_LOCK_CONFIGURATION -> documents.guard(locks::putConfiguration);
            case GET_BUCKET_ACCELERATE_CONFIGURATION -> FixedSettings.empty("AccelerateConfiguration");
            case GET_BUCKET_LOGGING -> FixedSettings.empty("BucketLoggingStatus");
            case GET_BUCKET_NOTIFICATION_CONFIGURATION -> FixedSettings.empty("NotificationConfiguration");
            case GET_BUCKET_REPLICATION -> FixedSettings.absent(S3Error.REPLICATION_CONFIGURATION_NOT_FOUND);
            case GET_BUCKET_REQUEST_PAYMENT -> FixedSettings::requestPayment;
            case GET_BUCKET_WEBSITE -> FixedSettings.absent(S3Error.NO_SUCH_WEBSITE_CONFIGURATION);
            case LIST_OBJECTS -> objectListings::listV1;
            case LIST_OBJECTS_V2 -> objectListings::listV2;
            case LIST_OBJECT_VERSIONS -> objectListings::listVersions;
            case LIST_MULTIPART_UPLOADS -> uploadListings::listUploads;
            case PUT_OBJECT -> writes::put;
            case COPY_OBJECT -> writes::copy;
            case GET_OBJECT -> reads::get;
            case HEAD_OBJECT -> reads::head;
            case GET_OBJECT_ATTRIBUTES -> attributes::get;
            case DELETE_OBJECT -> deletes::delete;
            case DELETE_OBJECTS -> documents.guard(deletes::deleteBatch);
            case GET_OBJECT_ACL -> acls::getOfObject;
            case PUT_OBJECT_ACL -> documents.guard(acls::putOfObject);
            case GET_OBJECT_TAGGING -> tagging::getOfObject;
            case PUT_OBJECT_TAGGING -> documents.guard(tagging::putOfObject);
            case DELETE_OBJECT_TAGGING -> tagging::deleteOfObject;
            case GET_OBJECT_RETENTION -> locks::getRetention;
            case PUT_OBJECT_RETENTION -> documents.guard(locks::putRetention);
            case GET_OBJECT_LEGAL_HOLD -> locks::getLegalHold;
            case PUT_OBJECT_LEGAL_HOLD -> documents.guard(locks::putLegalHold);
            case CREATE_MULTIPART_UPLOAD -> multipart::create;
            case UPLOAD_PART -> multipart::uploadPart;
            case UPLOAD_PART_COPY -> multipart::copyPart;
            case COMPLETE_MULTIPART_UPLOAD -> documents.guard(completion::complete);
            case ABORT_MULTIPART_UPLOAD -> multipart::abort;
            case LIST_PARTS -> uploadListings::listParts;
        };
    }

    private Consumer<Call> remove(BucketSetting setting) {
        return call -> {
            catalogBuckets.configure(call.bucket(), setting, null);
            call.response().status(204).send();
        };
    }
}
