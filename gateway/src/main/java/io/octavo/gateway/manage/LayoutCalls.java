package io.octavo.gateway.manage;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.node.Atlas;
import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.AdminRefusal;
import io.octavo.gateway.call.VersionIds;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The admin calls that say where data lies. A disk is named by its node and its path, as in the status. */
public record LayoutCalls(Atlas atlas, Catalog catalog) {
    public static final AdminCall<AdminCall.Empty, StoreLayout> LAYOUT =
            new AdminCall<>("store/layout", AdminCall.Empty.class, StoreLayout.class);
    public static final AdminCall<Asked, Whereabouts> PARTS =
            new AdminCall<>("object/parts", Asked.class, Whereabouts.class);

    /** Each is read with all its parts. */
    private static final int STRETCHES_MAX = 4;

    /** The sizes are those of {@link Atlas.Space}. */
    public record StoreLayout(long usedBytes, long freeBytes, long roomBytes, List<Group> groups) {}

    public record Group(int id, String species, boolean rebuilding, List<Member> members) {}

    public record Member(int node, String path) {}

    /** An object or one of its versions, from an offset in its stored bytes on. */
    public record Asked(String bucket, String key, @Nullable String version, long offset) {}

    /** The next offset is null after the last stretch. */
    public record Whereabouts(
            List<Located> stretches, @Nullable Long nextOffset) {}

    /** A stretch without a blob is still in the journal. */
    public record Located(
            long offset, long length, @Nullable Blob blob) {}

    public record Blob(String id, int group, String species, List<Part> parts) {}

    /**
     * One part on one disk.
     *
     * @param kind "data", "parity" or "copy"
     * @param place an {@link Atlas.Place}
     */
    public record Part(int number, String kind, int node, String path, String place) {}

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(LAYOUT.to(_ -> layout()), PARTS.to(this::whereabouts));
    }

    private StoreLayout layout() {
        Atlas.Space space = atlas.space();
        return new StoreLayout(
                space.usedBytes(),
                space.freeBytes(),
                space.roomBytes(),
                atlas.groups().stream().map(LayoutCalls::group).toList());
    }

    private static Group group(Atlas.GroupSites group) {
        return new Group(
                group.id().value(),
                group.species().toString(),
                group.rebuilding(),
                group.members().stream()
                        .map(site -> new Member(site.node().value(), site.path().toString()))
                        .toList());
    }

    private Whereabouts whereabouts(Asked asked) {
        ObjectName name =
                new ObjectName(BucketCalls.find(catalog.buckets(), asked.bucket).id(), BucketCalls.key(asked.key));
        try (Download object = catalog.objects()
                .open(name, VersionIds.parse(asked.version))
                .orElseThrow(() -> new AdminRefusal(404, "There is no such object"))) {
            if (object.info().version().deleteMarker()) {
                throw new AdminRefusal(404, "The object has been deleted");
            }
            long size = object.info().storedSize();
            if (asked.offset < 0 || asked.offset > size) {
                throw new AdminRefusal(400, "The offset must be from 0 to " + size);
            }
            List<Located> located = new ArrayList<>();
            long offset = asked.offset;
            for (Download.Stretch stretch : object.stretches(offset, STRETCHES_MAX)) {
                BlobRef blob = stretch.blob();
                located.add(new Located(offset, stretch.length(), blob == null ? null : blob(blob)));
                offset += stretch.length();
            }
            return new Whereabouts(located, offset < size ? offset : null);
        } catch (RefusedException _) {
            throw new AdminRefusal(404, "The bucket has just been deleted");
        }
    }

    private Blob blob(BlobRef blob) {
        Atlas.BlobSites sites = atlas.locate(blob);
        int dataParts = sites.species().dataParts();
        List<Part> parts = sites.parts().stream()
                .map(part -> new Part(
                        part.index() + 1,
                        dataParts == 1 ? "copy" : part.index() < dataParts ? "data" : "parity",
                        part.site().node().value(),
                        part.site().path().toString(),
                        part.place().name().toLowerCase(Locale.ROOT)))
                .toList();
        return new Blob(
                blob.id().toString(), sites.group().value(), sites.species().toString(), parts);
    }
}
