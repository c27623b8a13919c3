package io.octavo.cluster.template;

import io.octavo.cluster.catalog.Adoptions;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.Dedup;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.version.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** A bucket with the template behind it. */
public record Front(
        Bucket bucket, Origin origin, Template template, TabletLink tablets, StoredObjects objects, Adoptions own) {
    public ObjectName name(String key) {
        return new ObjectName(bucket.id(), key);
    }

    /** Copies an object in. It stays only if the template still decides its key when it has arrived. */
    public void keep(String key, Template.Original original, LongConsumer onBytes) {
        long length = original.storedLength();
        // Encryption makes an object longer, and leaves it nothing in common with others.
        boolean inChunks =
                Dedup.of(bucket) == Dedup.ON && length == original.info().size();
        try (Draft draft = (inChunks ? objects.deduplicating() : objects).draft(name(key), length)) {
            own.adopt(draft, origin, original.copyTo(draft, onBytes));
        }
    }

    /** Whether the template still decides the key's null version. */
    boolean isOpen(String key) {
        return tablets.call(new OriginRequests.Look(bucket.id(), List.of(key)))
                .getFirst()
                .open();
    }

    /** For the ascending entries of a listing. */
    public List<OriginRequests.Standing> look(List<ObjectSummary> entries) {
        return askInTurn(
                entries.stream().map(ObjectSummary::key).toList(), keys -> new OriginRequests.Look(bucket.id(), keys));
    }

    /** See {@link OriginRequests.Peek}. */
    List<Boolean> peek(List<String> prefixes) {
        return askInTurn(prefixes, rest -> new OriginRequests.Peek(bucket.id(), rest));
    }

    private <T> List<T> askInTurn(List<String> keys, Function<List<String>, Request<List<T>>> request) {
        List<T> answers = new ArrayList<>();
        while (answers.size() < keys.size()) {
            answers.addAll(tablets.call(request.apply(keys.subList(answers.size(), keys.size()))));
        }
        return answers;
    }
}
