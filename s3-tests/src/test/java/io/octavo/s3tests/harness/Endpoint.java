package io.octavo.s3tests.harness;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.Optional;
import javax.net.SocketFactory;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.http.nio.netty.NettyNioAsyncHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3AsyncClient;
import software.amazon.awssdk.services.s3.S3AsyncClientBuilder;
import software.amazon.awssdk.services.s3.S3BaseClientBuilder;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Where a server listens, and what a client needs to be let in. The clients made here differ from the SDK's defaults in nothing else. */
public record Endpoint(URI uri, AwsBasicCredentials key, Optional<TestCertificate> certificate) {
    public Endpoint withKey(String accessKey, String secretKey) {
        return new Endpoint(uri, AwsBasicCredentials.create(accessKey, secretKey), certificate);
    }

    public S3ClientBuilder syncClient() {
        S3ClientBuilder builder = addressed(S3Client.builder());
        certificate.ifPresent(trusted -> builder.httpClientBuilder(
                Apache5HttpClient.builder().tlsTrustManagersProvider(trusted::trustManagers)));
        return builder;
    }

    public S3AsyncClientBuilder asyncClient() {
        S3AsyncClientBuilder builder = addressed(S3AsyncClient.builder());
        certificate.ifPresent(trusted -> builder.httpClientBuilder(
                NettyNioAsyncHttpClient.builder().tlsTrustManagersProvider(trusted::trustManagers)));
        return builder;
    }

    /** For tests in which a retry would hide the server's first answer. */
    public S3Client clientWithoutRetries() {
        return syncClient()
                .overrideConfiguration(c -> c.retryStrategy(AwsRetryStrategy.doNotRetry()))
                .build();
    }

    public S3Presigner.Builder presigner() {
        return S3Presigner.builder()
                .endpointOverride(uri)
                .region(Region.US_EAST_1)
                .credentialsProvider(StaticCredentialsProvider.create(key));
    }

    public Socket connect() throws IOException {
        SocketFactory sockets = certificate.map(TestCertificate::sockets).orElseGet(SocketFactory::getDefault);
        Socket socket = sockets.createSocket(uri.getHost(), uri.getPort());
        socket.setSoTimeout((int) ChildProcess.PATIENCE.toMillis());
        socket.setTcpNoDelay(true);
        return socket;
    }

    private <B extends S3BaseClientBuilder<B, ?>> B addressed(B builder) {
        return builder.endpointOverride(uri)
                .region(Region.US_EAST_1)
                .credentialsProvider(StaticCredentialsProvider.create(key));
    }
}
