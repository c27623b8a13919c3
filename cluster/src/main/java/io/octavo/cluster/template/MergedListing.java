package io.octavo.cluster.template;

import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.VersionId;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One page of a bucket and its template together. The template's side is judged first and the bucket's own is listed
 * afterwards: a key only ever passes from the first to the second, so one that is copied meanwhile is on at least one.
 */
final class MergedListing {
    private static final int REMOTE_PAGE_MAX = 1000;
    private static final Comparator<String> BYTE_ORDER = Comparator.comparing(Bytes::utf8);

    /** An entry, or with null a common prefix. */
    private record Item(String name, @Nullable ObjectSummary entry) {}

    private final Front front;
    private final ListQuery query;
    private final boolean versions;
    private final @Nullable VersionId afterVersion;
    private final List<Item> theirs = new ArrayList<>();
    /** How many of the template's names have something to show, on either side. */
    private int shown;

    MergedListing(Front front, ListQuery query, boolean versions, @Nullable VersionId afterVersion) {
        this.front = front;
        this.query = query;
        this.versions = versions;
        // The tablet cannot find the place of a null version that is still the template's. That is the last of its key.
        this.afterVersion =
                VersionId.NULL.equals(afterVersion) && front.isOpen(query.after()) ? VersionId.END : afterVersion;
    }

    Listing<ObjectSummary> page() {
        addRestOfMarkerKey();
        String horizon = walkTemplate();
        Listing<ObjectSummary> own = front.own().listOwn(front.bucket().id(), query, versions, afterVersion);
        List<Item> all = merge(own);
        List<Item> page = all.stream()
                .takeWhile(item -> horizon == null || BYTE_ORDER.compare(item.name, horizon) <= 0)
                .limit(query.limit())
                .toList();
        boolean truncated = page.size() < all.size() || own.nextAfter() != null || horizon != null;
        return new Listing<>(
                page.stream().flatMap(item -> Stream.ofNullable(item.entry)).toList(),
                page.stream().filter(item -> item.entry == null).map(Item::name).toList(),
                !truncated ? null : page.isEmpty() ? horizon : page.getLast().name);
    }

    /** The sort is stable, so the template's version comes after a key's own ones, which are all newer. */
    private List<Item> merge(Listing<ObjectSummary> own) {
        List<Item> all = new ArrayList<>();
        Set<String> covered = new HashSet<>(own.commonPrefixes());
        Set<String> superseded = new HashSet<>();
        own.commonPrefixes().forEach(prefix -> all.add(new Item(prefix, null)));
        for (ObjectSummary entry : own.entries()) {
            all.add(new Item(entry.key(), entry));
            (versions && entry.version().named() ? superseded : covered).add(entry.key());
        }
        for (Item item : theirs) {
            if (!covered.contains(item.name)) {
                all.add(
                        item.entry != null && superseded.contains(item.name)
                                ? new Item(item.name, item.entry.asNoncurrent())
                                : item);
            }
        }
        all.sort(Comparator.comparing(Item::name, BYTE_ORDER));
        return all;
    }

    /** The last page may have ended among the versions of a key, and the template's is the oldest of them. */
    private void addRestOfMarkerKey() {
        String key = query.after();
        if (afterVersion == null
                || afterVersion.equals(VersionId.END)
                || afterVersion.equals(VersionId.NULL)
                || !key.startsWith(query.prefix())
                || (!query.delimiter().isEmpty()
                        && key.indexOf(query.delimiter(), query.prefix().length()) >= 0)) {
            return;
        }
        addEntries(front.template().list(new ListQuery(key, "", "", 1), null).entries().stream()
                .filter(entry -> entry.key().equals(key))
                .toList());
    }

    /** Goes one name further than the page, which tells whether more follows. Returns where it stopped, if not at the end. */
    private @Nullable String walkTemplate() {
        String token = null;
        int seen = 0;
        do {
            int hidden = Math.max(0, seen - shown);
            int limit = Math.clamp(query.limit() + 1L - shown + hidden, 1, REMOTE_PAGE_MAX);
            Template.Page page = front.template()
                    .list(new ListQuery(query.prefix(), query.delimiter(), query.after(), limit), token);
            List<ObjectSummary> entries = page.entries().stream()
                    .filter(entry -> isAfterMarker(entry.key()))
                    .toList();
            List<String> prefixes =
                    page.commonPrefixes().stream().filter(this::isAfterMarker).toList();
            addEntries(entries);
            addPrefixes(prefixes);
            seen += entries.size() + prefixes.size();
            token = page.token();
            if (token != null && shown > query.limit()) {
                return Stream.concat(entries.stream().map(ObjectSummary::key), prefixes.stream())
                        .max(BYTE_ORDER)
                        .orElseThrow();
            }
        } while (token != null);
        return null;
    }

    private boolean isAfterMarker(String name) {
        return BYTE_ORDER.compare(name, query.after()) > 0;
    }

    private void addEntries(List<ObjectSummary> entries) {
        Iterator<OriginRequests.Standing> standings = front.look(entries).iterator();
        for (ObjectSummary entry : entries) {
            OriginRequests.Standing standing = standings.next();
            ObjectSummary latest = standing.latest();
            if (standing.open() && (latest == null || versions)) {
                theirs.add(new Item(entry.key(), latest == null ? entry : entry.asNoncurrent()));
            } else if (standing.open() && shows(standing)) {
                // Should this version be removed before the own side is listed, the template's is there instead.
                theirs.add(new Item(entry.key(), latest));
            }
            shown += shows(standing) ? 1 : 0;
        }
    }

    private void addPrefixes(List<String> prefixes) {
        Iterator<Boolean> sure = front.peek(prefixes).iterator();
        for (String prefix : prefixes) {
            if (sure.next() || showsAnyUnder(prefix)) {
                theirs.add(new Item(prefix, null));
                shown++;
            }
        }
    }

    /** Some keys under it have been deleted, so only going through the template's tells whether all have. */
    private boolean showsAnyUnder(String prefix) {
        String token = null;
        do {
            Template.Page page = front.template().list(new ListQuery(prefix, "", "", REMOTE_PAGE_MAX), token);
            if (front.look(page.entries()).stream().anyMatch(this::shows)) {
                return true;
            }
            token = page.token();
        } while (token != null);
        return false;
    }

    private boolean shows(OriginRequests.Standing standing) {
        ObjectSummary latest = standing.latest();
        return latest == null ? standing.open() : versions || !latest.version().deleteMarker();
    }
}
