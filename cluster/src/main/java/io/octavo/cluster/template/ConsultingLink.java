package io.octavo.cluster.template;

import io.octavo.cluster.keyed.AppendRequests;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Sends a change, or the look before an append, again that a tablet could not decide without the template, once the tablet has what it lacked. */
public final class ConsultingLink implements TabletLink {
    /** First the ETag, then the object. */
    static final int CONSULTATIONS_MAX = 2;

    private final TabletLink tablets;
    private final Supplier<Fronts> fronts;

    /** The fronts are built on this link, so they come later. */
    public ConsultingLink(TabletLink tablets, Supplier<Fronts> fronts) {
        this.tablets = tablets;
        this.fronts = fronts;
    }

    @Override
    public <R> CompletableFuture<R> send(Request<R> request) {
        return tablets.send(request);
    }

    @Override
    public <R> R call(Request<R> request) {
        for (int consulted = 0; ; consulted++) {
            try {
                return tablets.call(request);
            } catch (RefusedException refused) {
                if (refused.refusal() != Refusal.IN_TEMPLATE
                        || consulted == CONSULTATIONS_MAX
                        || !(request instanceof Request.Change<R> || request instanceof AppendRequests.Inspect)
                        || !(request instanceof Addressed.ToKey keyed)) {
                    throw refused;
                }
                fronts.get().consult(keyed.name(), consulted > 0);
            }
        }
    }

    @Override
    public List<TabletId> objectTablets() {
        return tablets.objectTablets();
    }
}
