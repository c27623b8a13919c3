package io.octavo.cluster.multinode;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.simulation.Machine;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.version.Deletion;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One bucket, and what has been asked of its objects. An ETag names its write, and says which bytes go with it. The methods block. */
final class Shelf {
    private static final int KEYS = 8;
    private static final Attributes ATTRIBUTES = new Attributes(UserId.ROOT, List.of(), List.of());

    final Bucket bucket;

    private final Machine world;
    private final boolean versioned;
    private final SortedMap<String, Register> registers = new TreeMap<>();
    private int writes;

    Shelf(Machine world, Catalog catalog, boolean versioned) {
        this.world = world;
        this.versioned = versioned;
        bucket = catalog.buckets().create(versioned ? "versioned" : "plain", UserId.ROOT, "", Map.of(), false);
        if (versioned) {
            catalog.buckets().change(bucket.id(), new RuleChange.SetVersioning(true));
        }
        IntStream.range(0, KEYS)
                .forEach(key -> registers.put("key" + key, new Register(bucket.name() + "/key" + key, world)));
    }

    List<String> keys() {
        return List.copyOf(registers.keySet());
    }

    Bytes pointOf(String key) {
        return Points.of(name(key));
    }

    void put(Visit visit, String key, boolean conditional) {
        int length = world.oneIn(40) ? ContentTablet.PIECE_BYTES_MAX + 1 : world.random.nextInt(3000);
        String contents = world.random.nextInt(1000) + "x" + length;
        try (Draft draft = visit.catalog().objects().draft(name(key), length)) {
            draft.write(bytesOf(contents));
            commit(visit, key, conditional ? registers.get(key).lastRead() : null, draft, contents);
        }
    }

    void copy(Visit visit, String from, String to) {
        open(visit, from, source -> {
            try (Draft draft =
                    visit.catalog().objects().draft(name(to), source.info().size())) {
                draft.share(source, 0, source.info().size());
                commit(visit, to, null, draft, contentsOf(source.info()));
            }
        });
    }

    void delete(Visit visit, String key) {
        Register register = registers.get(key);
        Register.Op op = register.beginWrite(visit.node(), null, Register.ABSENT);
        Deletion deletion = new Deletion(key, null, Condition.NONE, false, UserId.ROOT);
        assertThat(visit.catalog().objects().delete(bucket.id(), List.of(deletion)))
                .hasOnlyElementsOfType(Deletion.Done.class);
        register.end(op, Register.Outcome.MADE);
    }

    void get(Visit visit, String key) {
        open(visit, key, download -> checkBytes(key, download));
    }

    void list(Visit visit) {
        long start = world.now();
        List<ObjectSummary> all = visit.catalog()
                .objects()
                .list(bucket.id(), new ListQuery("", "", "", 1000))
                .entries();
        assertThat(all).map(ObjectSummary::key).isSorted();
        Map<String, String> etags = all.stream()
                .collect(Collectors.toMap(
                        ObjectSummary::key, object -> object.digests().etag()));
        registers.forEach(
                (key, register) -> register.read(visit.node(), start, etags.getOrDefault(key, Register.ABSENT)));
    }

    /** Reads every version, and judges all that has happened. */
    void check(Visit visit) {
        List<ObjectSummary> versions = versions(visit.catalog());
        for (ObjectSummary version : versions) {
            try (Download download = visit.catalog()
                    .objects()
                    .open(name(version.key()), version.version().id())
                    .orElseThrow()) {
                checkBytes(version.key(), download);
            }
        }
        list(visit);
        registers.forEach((key, register) -> {
            if (versioned) {
                register.checkVersions(versions.stream()
                        .filter(version -> version.key().equals(key))
                        .map(version -> version.digests().etag())
                        .toList());
            }
            if (!register.isLinearizable()) {
                register.report("no order explains the answers");
            }
        });
        assertThat(visit.catalog().buckets().usage(bucket.id()).bytes())
                .as("the usage of " + bucket.name())
                .isEqualTo(versions.stream().mapToLong(ObjectSummary::size).sum());
    }

    Set<BlobId> blobsInUse(Member.Running node) {
        TabletLink link = node.hosting().link();
        Set<BlobId> blobs = new HashSet<>();
        for (ObjectSummary version : versions(node.catalog())) {
            Opened opened = link.call(new ObjectRequests.Open(
                            name(version.key()), version.version().id()))
                    .orElseThrow()
                    .content();
            for (Slice slice : opened.slices()) {
                if (slice instanceof Slice.Stored stored) {
                    blobs.add(stored.blob().id());
                }
            }
            Optional.ofNullable(opened.hold()).map(ContentRequests.Release::new).ifPresent(link::call);
        }
        return blobs;
    }

    private List<ObjectSummary> versions(Catalog catalog) {
        return catalog.objects().listVersions(bucket.id(), new ListQuery("", "", "", 10_000), null).entries().stream()
                .filter(version -> !version.version().deleteMarker())
                .toList();
    }

    private void commit(Visit visit, String key, @Nullable String expected, Draft draft, String contents) {
        Register register = registers.get(key);
        String etag = ++writes + "-" + contents;
        Condition condition = expected == null
                ? Condition.NONE
                : expected.equals(Register.ABSENT) ? new Condition.Absent() : new Condition.Matches(List.of(expected));
        Register.Op op = register.beginWrite(visit.node(), expected, etag);
        try {
            visit.catalog().objects().put(draft, ATTRIBUTES, new Digests(etag, null), condition);
            register.end(op, Register.Outcome.MADE);
        } catch (RefusedException refused) {
            assertThat(refused.refusal()).isIn(Refusal.CONDITION_FAILED, Refusal.NO_SUCH_KEY);
            register.end(op, Register.Outcome.REFUSED);
        }
    }

    /** A hold ends with its generation, so the bytes of an object that can be replaced may be gone. */
    private void open(Visit visit, String key, Consumer<Download> use) {
        long start = world.now();
        try (Download download = visit.catalog().objects().open(name(key), null).orElse(null)) {
            boolean exists = download != null && !download.info().version().deleteMarker();
            registers
                    .get(key)
                    .read(
                            visit.node(),
                            start,
                            exists ? download.info().digests().etag() : Register.ABSENT);
            if (exists) {
                use.accept(download);
            }
        } catch (StorageException failure) {
            if (versioned && Fault.LOST.isOf(failure)) {
                world.chronicle.report("live data is called lost: " + failure.getMessage(), failure);
            }
            throw failure;
        }
    }

    private void checkBytes(String key, Download download) {
        List<Bytes> slices = new ArrayList<>();
        download.read(0, download.info().size(), slices::add);
        if (!Bytes.concat(slices).equals(bytesOf(contentsOf(download.info())))) {
            registers.get(key).report("a download has got wrong bytes");
        }
    }

    private ObjectName name(String key) {
        return new ObjectName(bucket.id(), key);
    }

    private static String contentsOf(ObjectInfo info) {
        String etag = info.digests().etag();
        return etag.substring(etag.indexOf('-') + 1);
    }

    private static Bytes bytesOf(String contents) {
        byte[] bytes = new byte[Integer.parseInt(contents.substring(contents.indexOf('x') + 1))];
        new SplittableRandom(contents.hashCode()).nextBytes(bytes);
        return Bytes.wrap(bytes);
    }
}
