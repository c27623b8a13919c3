package io.octavo.s3tests.cluster;

import static io.octavo.s3tests.cluster.Stock.patiently;
import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.nodes.Cluster;
import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.BrowserSession;
import io.octavo.s3tests.wire.RawConnection;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.BucketVersioningStatus;
import software.amazon.awssdk.services.s3.model.CompletedPart;

/** All tests share one cluster of four nodes with two disks each, and find it healthy. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FourNodesTest {
    private static final byte[] OLD = {1};
    private static final byte[] NEW = {2};

    private Cluster cluster;
    private List<Node> nodes;
    private ClusterStatus healthy;
    private Doors doors;

    @BeforeAll
    void found(@TempDir Path folder) throws IOException {
        cluster = new Cluster(folder);
        nodes = cluster.found(4, 2);
    }

    @BeforeEach
    void awaitHealth(TestInfo test) throws IOException {
        cluster.note(test.getDisplayName());
        cluster.restore();
        healthy = cluster.awaitHealthy();
        doors = Doors.create(nodes);
    }

    @AfterEach
    void checkLogs() throws IOException {
        cluster.checkLogs();
        if (doors != null) {
            doors.close();
        }
    }

    @AfterAll
    void close() throws IOException {
        cluster.close();
    }

    @Test
    void runsBlock42AndCanSpareOneNodeButNotTwo() throws IOException {
        assertThat(healthy.erasure()).containsExactly("block-4-2");
        assertThat(healthy.nodeFailuresSurvivable()).isEqualTo(1);
        assertThat(healthy.survivesZone()).isFalse();
        assertThat(healthy.voters()).isEqualTo(3);

        Server server = nodes.getFirst().server();
        assertThat(server.octavo("node", "list").output())
                .contains(nodes.stream().map(Node::address).toList());
        server.octavo("node", "can-stop", nodes.get(1).address()).output();
        assertThat(server.octavo("node", "can-stop", nodes.get(1).address(), healthy.idOf(nodes.get(2)))
                        .exitCode())
                .isEqualTo(1);
    }

    @Test
    void racingCreationsThroughDifferentNodesHaveOneWinner() {
        int decided = 0;
        for (int round = 0; round < 20; round++) {
            String key = "race-" + round;
            int size = round % 2 == 0 ? 100 : 40 * KIB;
            List<Integer> statuses = Race.run(
                    8, racer -> doors.number(racer).put(key, Content.random(racer, size), b -> b.ifNoneMatch("*")));

            assertThat(statuses).isSubsetOf(200, 412, 503);
            int winners = Collections.frequency(statuses, 200);
            // The winner may be one that got a 503.
            assertThat(winners).as("winners among %s", statuses).isBetween(statuses.contains(503) ? 0 : 1, 1);
            if (winners == 1) {
                doors.assertEachAnswers(
                        200, bucket -> bucket.assertHolds(key, Content.random(statuses.indexOf(200), size)));
                decided++;
            }
        }
        assertThat(decided).isGreaterThan(10);
    }

    /** Each check also fills the caches that the next change has to get past. */
    @Test
    void aChangeOfAPolicyOrAKeyHoldsOnEveryNodeOnceAcknowledged() throws IOException {
        String reading = "'Action':'s3:GetObject','Resource':'arn:aws:s3:::" + doors.bucketName() + "/*'";
        patiently(() -> doors.number(0).put("key", OLD));
        for (Node changer : nodes) {
            Admin admin = new Admin(changer.endpoint(), changer.server().admin());
            S3Client root = doors.at(changer).s3();
            Endpoint user = admin.newUser();
            String name = user.key().accessKeyId();
            try (Doors asUser = new Doors(
                    nodes,
                    doors.bucketName(),
                    node -> node.withKey(name, user.key().secretAccessKey()))) {
                asUser.assertEachAnswers(200, bucket -> bucket.s3().listBuckets());
                asUser.assertEachAnswers(403, bucket -> bucket.get("key"));

                admin.attach(user, "'Effect':'Allow'," + reading);
                asUser.assertEachAnswers(200, bucket -> bucket.get("key"));

                String denial = Admin.policy("'Effect':'Deny','Principal':'*'," + reading);
                patiently(() ->
                        root.putBucketPolicy(b -> b.bucket(doors.bucketName()).policy(denial)));
                asUser.assertEachAnswers(403, bucket -> bucket.get("key"));

                patiently(() -> root.deleteBucketPolicy(b -> b.bucket(doors.bucketName())));
                asUser.assertEachAnswers(200, bucket -> bucket.get("key"));

                admin.call("user/enable", Map.of("name", name, "enabled", false));
                asUser.assertEachAnswers(403, bucket -> bucket.get("key"));
            }
        }
    }

    @Test
    void oneNodesAdminApiServesAnothersSessionAndReachesItsDisks() throws IOException {
        Node other = nodes.get(1);
        Admin here =
                new Admin(nodes.getFirst().endpoint(), nodes.getFirst().server().admin());
        Admin there = new Admin(other.endpoint(), other.server().admin());
        BrowserSession session = BrowserSession.begin(there, Store.ROOT_KEY);

        Map<String, ?> disk = Map.of(
                "node",
                Integer.valueOf(healthy.idOf(other)),
                "path",
                other.store().disk(0).toString());
        assertThat(session.send(here.request("disks/add", disk)).expect(409).text())
                .contains("is a disk of the store already");
        assertThat(session.send(here.request("disks/drain", disk)).expect(409).text())
                .contains("7 would be left");
        patiently(() -> doors.at(other).put("key", Content.random(1, MIB)));
        assertThat(here.call("object/parts", Map.of("bucket", doors.bucketName(), "key", "key"))
                        .findValuesAsText("number"))
                .contains("1", "2", "3", "4", "5", "6");
        await().atMost(ChildProcess.PATIENCE)
                .until(() -> here.call("traffic/recent", Map.of()).get("nodes").asInt() == nodes.size());

        new BrowserSession(session.cookie() + "x", session.token())
                .send(here.request("self/show", Map.of()))
                .expect(401);
        session.send(here.request("sign-out", Map.of())).expect(200);
        session.send(there.request("self/show", Map.of())).expect(401);
    }

    @Test
    void aChangeOfABucketHoldsOnEveryNodeOnceAcknowledged() {
        String name = doors.bucketName();
        doors.assertEachAnswers(200, TestBucket::keys);
        patiently(() -> doors.number(1).s3().deleteBucket(b -> b.bucket(name)));
        doors.assertEachAnswers(404, bucket -> bucket.put("key", OLD));
        patiently(() -> TestBucket.create(doors.number(2).s3(), name));
        doors.assertEachAnswers(
                200, bucket -> assertThat(bucket.put("key", OLD).versionId()).isNull());
        patiently(() -> doors.number(3)
                .s3()
                .putBucketVersioning(
                        b -> b.bucket(name).versioningConfiguration(c -> c.status(BucketVersioningStatus.ENABLED))));
        doors.assertEachAnswers(
                200, bucket -> assertThat(bucket.put("key", NEW).versionId()).isNotNull());
    }

    @Test
    void eitherABucketsDeletionOrThePutsThatRaceItSucceed() {
        for (int round = 0; round < 16; round++) {
            TestBucket deleter = doors.number(round);
            String name = deleter.name() + "-" + round;
            patiently(() -> TestBucket.create(deleter.s3(), name));
            // The head start goes from the puts to the deletion, so that the rounds meet in every phase.
            long leadNanos = Duration.ofMillis(4L * (round - 8)).toNanos();
            List<Integer> statuses = Race.run(5, racer -> {
                LockSupport.parkNanos(racer == 0 ? -leadNanos : leadNanos);
                if (racer == 0) {
                    deleter.s3().deleteBucket(b -> b.bucket(name));
                } else {
                    new TestBucket(doors.number(racer).s3(), name).put("key-" + racer, NEW);
                }
            });

            List<Integer> puts = statuses.subList(1, statuses.size());
            TestBucket bucket = new TestBucket(deleter.s3(), name);
            assertThat(statuses.getFirst()).isIn(200, 409, 503);
            if (statuses.getFirst() == 200) {
                assertThat(puts).isSubsetOf(404, 503);
                patiently(() ->
                        assertThat(TestBucket.create(deleter.s3(), name).keys()).isEmpty());
            } else if (statuses.getFirst() == 409) {
                assertThat(puts).isSubsetOf(200, 503);
            }
            IntStream.range(1, statuses.size())
                    .filter(racer -> statuses.get(racer) == 200)
                    .forEach(racer -> patiently(() -> bucket.assertHolds("key-" + racer, NEW)));
        }
    }

    @Test
    void uploadsUnderWaySurviveTheKillOfTheirTabletsOwnerWhichHealsOnItsReturn() throws IOException {
        Node owner = ownerOfTheObjects();
        Node witness = cluster.witness(owner);
        Stock stock = Stock.create(witness);
        TestBucket bucket = new TestBucket(witness.server().s3(), doors.bucketName());
        byte[] part = Content.random(1, Content.UPLOAD_PART);
        TestUpload upload = bucket.startUpload("in-parts");
        CompletedPart first = upload.put(1, part);

        byte[] streamed = Content.random(2, 20 * MIB);
        RawRequest put = new RawRequest(witness.endpoint(), "PUT", bucket.path("streamed"))
                .body(streamed)
                .signed();
        long usedBefore = witness.server().report().usedBytes();
        try (RawConnection connection = new RawConnection(witness.endpoint())) {
            connection.sendHead(put);
            connection.send(Arrays.copyOf(streamed, 14 * MIB));
            witness.server().await(status -> status.usedBytes() > usedBefore + 6 * MIB);
            owner.kill();
            connection.send(Arrays.copyOfRange(streamed, 14 * MIB, streamed.length));
            connection.receive(put).expect(200);
        }
        patiently(() -> upload.complete(first, upload.put(2, NEW)));
        stock.assertServedBy(cluster.running());
        cluster.await(
                witness, "the owner is down", status -> status.stateOf(owner).equals("down") && !status.isHealthy());

        cluster.start(owner);
        cluster.awaitHealthy();
        stock.assertWholeThrough(owner);
        patiently(() -> doors.at(owner).assertHolds("streamed", streamed));
        patiently(() -> doors.at(owner).assertHolds("in-parts", Content.concat(part, NEW)));
    }

    @Test
    void anOwnerThatIsCutOffAnswers503AndNothingStale() throws IOException {
        Node alone = ownerOfTheObjects();
        TestBucket minority = doors.at(alone);
        TestBucket majority = doors.at(cluster.witness(alone));
        String added = majority.name() + "-added";
        patiently(() -> minority.put("key", OLD));
        patiently(() -> minority.assertHolds("key", OLD));

        cluster.note(alone + " is cut off");
        cluster.network().isolate(alone.host());
        patiently(() -> majority.put("key", NEW));
        patiently(() -> TestBucket.create(majority.s3(), added));
        List<Runnable> requests = List.of(
                () -> minority.get("key"),
                () -> minority.head("key"),
                () -> minority.get("missing"),
                minority::keys,
                () -> minority.put("other", OLD),
                () -> minority.s3().headBucket(b -> b.bucket(added)),
                () -> minority.s3().listBuckets());
        assertThat(Race.run(requests.size(), index -> requests.get(index).run()))
                .containsOnly(503);

        cluster.note("the network is mended");
        cluster.network().mend();
        patiently(() -> minority.assertHolds("key", NEW));
    }

    @Test
    void aNodeWithTheWrongSecretIsToldSoAndChangesNothing() throws IOException {
        Node stranger = cluster.newNode(2);
        Map<Path, String> blank = stranger.store().fingerprint();
        Command serve =
                stranger.serve(List.of(nodes.getFirst())).variable("OCTAVO_CLUSTER_SECRET", "not-" + Cluster.SECRET);
        try (ChildProcess process = serve.start()) {
            process.awaitLine(Pattern.compile("(?i)(cluster.secret)"));
            assertThat(process.stderr()).doesNotContain(Cluster.SECRET, "\tat ");
        }

        assertThat(stranger.store().fingerprint()).isEqualTo(blank);
        assertThat(cluster.awaitHealthy().addresses()).containsExactlyInAnyOrderElementsOf(healthy.addresses());
    }

    /** Nothing here is large or busy enough to split the one tablet of objects. */
    private Node ownerOfTheObjects() throws IOException {
        ClusterStatus status = cluster.status(nodes.getFirst());
        assertThat(status.tablets())
                .filteredOn(ClusterStatus.Tablet::holdsObjects)
                .hasSize(1);
        return nodes.stream().filter(status::runsObjects).findFirst().orElseThrow();
    }
}
