package io.octavo.gateway.cli;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.User;
import io.octavo.cluster.catalog.AccessKeys;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Users;
import io.octavo.cluster.node.Node;
import io.octavo.cluster.node.NodeOptions;
import io.octavo.gateway.admin.AdminApi;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminServer;
import io.octavo.gateway.admin.Colleagues;
import io.octavo.gateway.admin.DiskCalls;
import io.octavo.gateway.admin.Gate;
import io.octavo.gateway.admin.NodeCalls;
import io.octavo.gateway.admin.SavingsTally;
import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.admin.StoreCalls;
import io.octavo.gateway.command.Address;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.http.HttpListener;
import io.octavo.gateway.manage.BucketCalls;
import io.octavo.gateway.manage.KeyringCalls;
import io.octavo.gateway.manage.LayoutCalls;
import io.octavo.gateway.manage.MigrationCalls;
import io.octavo.gateway.manage.OwnCalls;
import io.octavo.gateway.manage.TrafficCalls;
import io.octavo.gateway.manage.UserRoutes;
import io.octavo.gateway.metrics.Metrics;
import io.octavo.gateway.s3.S3Server;
import io.octavo.gateway.s3.S3Settings;
import io.octavo.gateway.template.S3Dialer;
import io.octavo.gateway.tls.CertificateWatch;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.net.KeyCertOptions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node with its S3 and admin addresses. */
final class Server {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final Metrics metrics;
    private volatile Supplier<StatusReport> status = () -> StatusReport.unavailable("the node is starting");

    record Settings(
            NodeOptions node,
            S3Settings s3,
            Address adminAddress,
            @Nullable Address adminTlsAddress,
            @Nullable AccessKey rootKey) {}

    Server(Metrics metrics) {
        this.metrics = metrics;
        closers.push(metrics::close);
    }

    /** Blocks until everything serves. After a failure, all that had started has been closed. */
    Banner start(Settings settings) {
        try {
            return open(settings);
        } catch (RuntimeException failure) {
            closeAll();
            throw failure;
        }
    }

    /** Lets requests in flight finish, then closes the store. */
    void close() {
        LOG.info("Stopping");
        status = () -> StatusReport.unavailable("the node is stopping");
        closeAll();
        LOG.info("Stopped");
    }

    private Banner open(Settings settings) {
        Vertx vertx = Vertx.vertx(new VertxOptions()
                .setPreferNativeTransport(true)
                .setFileSystemOptions(new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false)));
        closers.push(() -> vertx.close().await());
        S3Settings.Tls files = settings.s3().tls();
        CertificateWatch certificate = files == null ? null : new CertificateWatch(files.certificate(), files.key());
        KeyCertOptions tls = certificate == null ? null : certificate.current().options();

        AdminServer adminServer = new AdminServer(() -> status.get(), metrics);
        Address adminAddress = settings.adminAddress();
        HttpListener admin = listen(
                "--admin-address",
                adminAddress,
                () -> adminServer.listen(vertx, adminAddress.host(), adminAddress.port(), null));
        closers.push(admin::close);
        List<Consumer<KeyCertOptions>> secured = new ArrayList<>();
        Address tlsAddress = settings.adminTlsAddress();
        String adminTlsUrl = null;
        if (tlsAddress != null) {
            HttpListener adminTls = listen(
                    "--admin-tls-address",
                    tlsAddress,
                    () -> adminServer.listen(vertx, tlsAddress.host(), tlsAddress.port(), tls));
            closers.push(adminTls::close);
            secured.add(adminTls::useCertificate);
            adminTlsUrl = tlsAddress.withPort(adminTls.port()).url("https");
        }

        Address s3Address = new Address(settings.s3().host(), settings.s3().port());
        requireFree(s3Address);

        S3Dialer templates = new S3Dialer();
        Node node = Node.start(settings.node(), templates);
        closers.push(node::close);
        closers.push(templates::close);
        metrics.watchNode(node);
        closers.push(() -> metrics.watchNode(null));
        AccessKeys keys = node.catalog().accessKeys();
        RootKey configured =
                settings.rootKey() == null ? null : RootKey.install(keys, settings.rootKey(), node.stateFolder());

        S3Server s3 = listen(
                "--address", s3Address, () -> S3Server.start(vertx, settings.s3(), tls, node.catalog(), metrics));
        closers.push(s3::close);
        if (certificate != null) {
            secured.add(s3::useCertificate);
            certificate.start(renewed -> secured.forEach(listener -> listener.accept(renewed)));
            closers.push(certificate::close);
            metrics.watchCertificate(() -> certificate.current().expiry());
        }
        // A key is shown only by the start that generates it, so that must be one that succeeds.
        RootKey rootKey = configured != null ? configured : RootKey.findOrGenerate(keys, node.stateFolder());

        SavingsTally savings = new SavingsTally(node.catalog().buckets());
        status = () -> StatusReport.of(node.status(), rootKey.keptIn(node.stateFolder()), savings.sum());
        String scheme = tls == null ? "http" : "https";
        Address s3Bound = s3Address.withPort(s3.port());
        Users users = node.catalog().users();
        Colleagues colleagues = new Colleagues(node.errands());
        Gate gate = new Gate(
                keys, id -> users.find(id).filter(User::enabled).isPresent(), InstantSource.system(), colleagues);
        URI reachedAt = Objects.requireNonNullElse(settings.s3().publicUrl(), URI.create(scheme + "://" + s3Bound));
        TrafficCalls traffic = new TrafficCalls(metrics.requests()::traffic, InstantSource.system(), colleagues);
        vertx.setPeriodic(TrafficCalls.INTERVAL.toMillis(), _ -> traffic.sample());
        adminServer.offer(new AdminApi(gate, s3.service(), routes(node, reachedAt, traffic, colleagues)));
        return new Banner(s3Bound.url(scheme), adminAddress.withPort(admin.port()), adminTlsUrl, status.get(), rootKey);
    }

    private List<AdminCall.Route<?, ?>> routes(Node node, URI s3, TrafficCalls traffic, Colleagues colleagues) {
        Catalog catalog = node.catalog();
        List<AdminCall.Route<?, ?>> routes = new ArrayList<>(new UserRoutes(catalog).routes());
        routes.addAll(new OwnCalls(catalog, s3).routes());
        routes.addAll(new LayoutCalls(node.atlas(), catalog).routes());
        routes.addAll(traffic.routes());
        routes.addAll(new BucketCalls(catalog.buckets(), node.migrations()).routes());
        routes.addAll(new MigrationCalls(catalog, node.migrations()).routes());
        routes.addAll(new KeyringCalls(catalog.masterKeys()).routes());
        routes.addAll(new DiskCalls(node.disks(), colleagues, status).routes());
        routes.addAll(new StoreCalls(node, status).routes());
        routes.addAll(new NodeCalls(node, status).routes());
        return routes;
    }

    private void closeAll() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }

    /** A start that is bound to fail should not first make a store, or join a cluster. */
    private static void requireFree(Address s3Address) {
        try (Socket trial = new Socket()) {
            trial.setReuseAddress(true);
            trial.bind(new InetSocketAddress(s3Address.host(), s3Address.port()));
        } catch (IOException failure) {
            throw cannotListen("--address", s3Address, failure);
        }
    }

    private static <T> T listen(String flag, Address address, Supplier<T> server) {
        try {
            return server.get();
        } catch (Exception failure) { // Vert.x throws checked exceptions without declaring them.
            throw cannotListen(flag, address, failure);
        }
    }

    private static CommandException cannotListen(String flag, Address address, Exception failure) {
        String advice = String.valueOf(failure.getMessage()).contains("in use")
                ? "Stop what is using it, or choose another with " + flag
                : flag + " must be an address of this machine, with a port that this user may open";
        return new CommandException(
                "Cannot listen on %s: %s. %s".formatted(address, failure.getMessage(), advice), failure);
    }
}
