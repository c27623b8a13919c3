package io.octavo.gateway.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.RequestHead;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RouterTest {
    private static Operation route(String method, String uri, Map<String, String> headers) {
        String[] parts = uri.split("\\?", 2);
        RequestHead head = new RequestHead(
                method, parts[0], parts.length > 1 ? parts[1] : "", Headers.of(headers.entrySet()), "host", false);
        return Router.route(head, Target.ofPath(head.path()));
    }

    @ParameterizedTest
    @EnumSource
    void everyOperationIsReachedByItsOwnRow(Operation operation) {
        String path = switch (operation.scope()) {
            case SERVICE -> "/";
            case BUCKET -> "/bucket";
            case OBJECT -> "/bucket/key";
        };
        Map<String, String> headers = operation.isCopy() ? Map.of("x-amz-copy-source", "a/b") : Map.of();

        assertThat(route(operation.method(), path + "?" + String.join("&", operation.parameters()), headers))
                .isEqualTo(operation);
    }

    @ParameterizedTest
    @CsvSource({
        "PUT, /b/k?x-id=PutObject, PUT_OBJECT",
        "PUT, /b/k?AWSAccessKeyId=a&Signature=s&Expires=1&content-type=text, PUT_OBJECT",
        "GET, /b/k?cachebuster=12, GET_OBJECT",
        "GET, /b/?location, GET_BUCKET_LOCATION",
        "DELETE, /b//, DELETE_OBJECT"
    })
    void acceptsWhatClientsAdd(String method, String uri, Operation expected) {
        assertThat(route(method, uri, Map.of())).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "PUT, /b/k?encryption, NOT_IMPLEMENTED",
        "PUT, /b/k?policy=, NOT_IMPLEMENTED",
        "PUT, /b/k?novelty=1, NOT_IMPLEMENTED",
        "PUT, /b/k?uploadid=1, NOT_IMPLEMENTED",
        "PUT, /b/k?partNumber=1, INVALID_ARGUMENT",
        "PUT, /b/k?versionId=null, INVALID_ARGUMENT",
        "PUT, /b?logging, NOT_IMPLEMENTED",
        "DELETE, /b/k?retention, NOT_IMPLEMENTED",
        "DELETE, /b?versioning, NOT_IMPLEMENTED",
        "DELETE, /b?cors&lifecycle, NOT_IMPLEMENTED",
        "GET, /b?metrics=1, NOT_IMPLEMENTED",
        "GET, /b/k?novelty, NOT_IMPLEMENTED",
        "POST, /b/k?restore, NOT_IMPLEMENTED",
        "POST, /b/k, METHOD_NOT_ALLOWED",
        "PATCH, /b/k, METHOD_NOT_ALLOWED",
        "DELETE, /, METHOD_NOT_ALLOWED"
    })
    void neverFallsThrough(String method, String uri, S3Error expected) {
        assertThatThrownBy(() -> route(method, uri, Map.of()))
                .isInstanceOfSatisfying(
                        S3Exception.class, e -> assertThat(e.error()).isEqualTo(expected));
    }

    @ParameterizedTest
    @CsvSource({
        "x-amz-server-side-encryption-context, e30=",
        "x-amz-website-redirect-location, /elsewhere",
        "x-amz-mfa, device 123456",
        "x-amz-storage-class, GLACIER",
        "x-amz-copy-source-range, bytes=0-1",
        "x-amz-write-offset-bytes, 0"
    })
    void refusesHeadersThatAskForWhatIsNotEnforced(String name, String value) {
        Headers headers = Headers.of(List.of(Map.entry(name, value)));

        assertThatThrownBy(() -> UnenforcedHeaders.refuse(Operation.COPY_OBJECT, headers))
                .isInstanceOf(S3Exception.class);
    }

    @ParameterizedTest
    @CsvSource({"x-amz-storage-class, STANDARD", "x-amz-server-side-encryption-bucket-key-enabled, true"})
    void acceptsHeadersThatAskForWhatAlreadyHolds(String name, String value) {
        Headers headers = Headers.of(List.of(Map.entry(name, value)));

        assertThatCode(() -> UnenforcedHeaders.refuse(Operation.COPY_OBJECT, headers))
                .doesNotThrowAnyException();
    }
}
