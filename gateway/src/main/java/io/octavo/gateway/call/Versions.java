package io.octavo.gateway.call;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.version.Amendment;
import io.octavo.gateway.access.Access;
import io.octavo.gateway.access.Subject;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.policy.Permission;
import io.octavo.gateway.request.HttpDates;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the version that a request addresses, and authorizes the request on that very version. One read serves both, so
 * the object whose ACL and tags were judged is the one that is sent.
 */
public final class Versions {
    private final StoredObjects objects;

    public Versions(StoredObjects objects) {
        this.objects = objects;
    }

    /** Also says in the response which version it is. */
    public ObjectInfo find(Call call) {
        Subject subject = call.subject();
        Optional<ObjectInfo> found = objects.head(call.objectName(), VersionIds.parse(subject.versionId()));
        ObjectInfo object = admit(call.access(), call.permission(), subject, found.orElse(null));
        call.response().header(VersionIds.HEADER, VersionIds.ofRead(object.version(), subject));
        return object;
    }

    public Download open(Access access, Permission permission, Subject subject) {
        ObjectName name = new ObjectName(requireNonNull(subject.bucket()).id(), subject.key());
        Optional<Download> found = objects.open(name, VersionIds.parse(subject.versionId()));
        try {
            admit(access, permission, subject, found.map(Download::info).orElse(null));
            return found.orElseThrow();
        } catch (RuntimeException e) {
            found.ifPresent(Download::close);
            throw e;
        }
    }

    public void amend(Call call, ObjectInfo found, Amendment amendment) {
        objects.amend(call.objectName(), found, amendment);
    }

    /** As at AWS, only a caller that may list the bucket learns that there is no object. */
    private static ObjectInfo admit(Access access, Permission permission, Subject subject, @Nullable ObjectInfo found) {
        if (found != null && !found.version().deleteMarker()) {
            access.require(permission, subject.with(found));
            return found;
        }
        if (!access.mayList(requireNonNull(subject.bucket()), subject.key())) {
            throw Access.denied(permission, subject);
        }
        if (found == null) {
            throw subject.versionId() == null
                    ? S3Error.NO_SUCH_KEY
                            .exception()
                            .withDetail("Key", subject.key())
                            .withHeader(VersionIds.MARKER_HEADER, "false")
                    : S3Error.NO_SUCH_VERSION
                            .exception()
                            .withDetail("Key", subject.key())
                            .withDetail("VersionId", subject.versionId());
        }
        S3Exception refusal = subject.versionId() == null
                ? S3Error.NO_SUCH_KEY.exception().withDetail("Key", subject.key())
                : S3Error.METHOD_NOT_ALLOWED
                        .exception("The version is a delete marker, which can only be deleted.")
                        .withHeader("Allow", "DELETE")
                        .withHeader("Last-Modified", HttpDates.format(found.modified()));
        throw refusal.withHeader(VersionIds.MARKER_HEADER, "true")
                .withHeader(VersionIds.HEADER, VersionIds.format(found.version().id()));
    }
}
