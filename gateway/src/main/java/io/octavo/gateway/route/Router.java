package io.octavo.gateway.route;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Parameter;
import io.octavo.gateway.request.RequestHead;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a request's operation. A request that asks for more than its operation does is refused, never approximated. */
public final class Router {
    /** S3's sub-resources that no operation serves. They are listed because a value does not make them harmless. */
    private static final Set<String> UNIMPLEMENTED =
            Set.of(("abac analytics annotation intelligent-tiering inventory metadataAnnotationTable "
                            + "metadataConfiguration "
                            + "metadataInventoryTable metadataJournalTable metadataTable metrics renameObject restore select session torrent")
                    .split(" "));

    /** What presigners put into a query besides {@code x-*} parameters: the signature and copies of signed headers. */
    private static final Set<String> PRESIGNED = Set.of(("awsaccesskeyid signature expires cache-control "
                    + "content-disposition content-encoding content-language content-length content-md5 content-type")
            .split(" "));

    /** Those with a sub-resource come first, and a copy before its plain twin, so that the first match is the best. */
    private static final List<Operation> OPERATIONS = Stream.of(Operation.values())
            .sorted(Comparator.comparing(
                            (Operation operation) -> operation.subResource().isEmpty())
                    .thenComparing(operation -> !operation.isCopy()))
            .toList();

    private static final Set<String> SELECTORS = Stream.concat(
                    OPERATIONS.stream().map(Operation::subResource), Stream.of("partNumber", "versionId"))
            .collect(Collectors.toUnmodifiableSet());

    private Router() {}

    public static Operation route(RequestHead head, Target target) {
        Target.Scope scope = target.scope();
        for (Operation operation : OPERATIONS) {
            if (operation.scope() == scope && matches(operation, head)) {
                for (Parameter parameter : head.parameters()) {
                    check(operation, parameter);
                }
                return operation;
            }
        }
        for (Parameter parameter : head.parameters()) {
            if (UNIMPLEMENTED.contains(parameter.name())) {
                throw notImplemented(head.method(), parameter);
            }
        }
        throw S3Error.METHOD_NOT_ALLOWED
                .exception()
                .withDetail("Method", head.method())
                .withDetail("ResourceType", scope.name());
    }

    private static boolean matches(Operation operation, RequestHead head) {
        return operation.method().equals(head.method())
                && (operation.subResource().isEmpty() || head.hasParameter(operation.subResource()))
                && (!operation.isCopy() || head.headers().has("x-amz-copy-source"));
    }

    private static void check(Operation operation, Parameter parameter) {
        String name = parameter.name();
        if (operation.parameters().contains(name)
                || name.regionMatches(true, 0, "x-", 0, 2)
                || PRESIGNED.contains(name.toLowerCase(Locale.ROOT))) {
            return;
        }
        if (name.equals("partNumber") || name.equals("uploadId") || name.equals("versionId")) {
            throw S3Exception.invalidArgument(name, parameter.value(), "This request cannot take " + name + ".");
        }
        // A stray name=value on a read is a page's way around a cache. On a write, no guess is safe.
        boolean reads = operation.method().equals("GET") || operation.method().equals("HEAD");
        if (!reads || parameter.value().isEmpty() || SELECTORS.contains(name) || UNIMPLEMENTED.contains(name)) {
            throw notImplemented(operation.method(), parameter);
        }
    }

    private static S3Exception notImplemented(String method, Parameter parameter) {
        return S3Error.NOT_IMPLEMENTED.exception(
                method + " with the sub-resource ?" + parameter.name() + " is not implemented here.");
    }
}
