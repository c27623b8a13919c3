package io.octavo.cluster.split;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.request.Request;
import io.octavo.storage.blob.TabletId;
import java.util.List;

/** A child tells its parent that it has loans for all that it has inherited. */
public record Settled(TabletId tablet, TabletId child) implements Request.Change<Request.Done>, Addressed.ToTablet {
    @Override
    public Done apply(ContentChange change) {
        Split.of(change.rows())
                .filter(split -> split.is(Split.Stage.BEQUEATHED, child))
                .ifPresent(split ->
                        change.rows().write(new Split(Split.Stage.PRUNING, child, split.moved(), List.of()).row()));
        return Done.DONE;
    }
}
