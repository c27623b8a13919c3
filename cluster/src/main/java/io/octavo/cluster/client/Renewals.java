package io.octavo.cluster.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import java.util.ArrayList;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the reservations and holds of this gateway's transfers from lapsing, with one request to each of their tablets. */
final class Renewals {
    private static final Logger LOG = LoggerFactory.getLogger(Renewals.class);

    final Set<Reservation> reservations = ConcurrentHashMap.newKeySet();
    final Set<Serial> holds = ConcurrentHashMap.newKeySet();

    private final TabletLink tablets;

    Renewals(TabletLink tablets) {
        this.tablets = tablets;
    }

    /** It waits for no answer, so that a tablet which is out cannot make those of the others late. */
    CompletableFuture<Boolean> step() {
        Map<TabletId, ContentRequests.Renew> requests = new TreeMap<>();
        Function<TabletId, ContentRequests.Renew> empty =
                tablet -> new ContentRequests.Renew(tablet, new ArrayList<>(), new ArrayList<>());
        reservations.forEach(open ->
                requests.computeIfAbsent(open.tablet(), empty).reservations().add(open.position()));
        holds.forEach(
                hold -> requests.computeIfAbsent(hold.tablet(), empty).holds().add(hold));
        requests.values().forEach(this::tell);
        return completedFuture(false);
    }

    void release(Serial hold) {
        holds.remove(hold);
        tell(new ContentRequests.Release(hold));
    }

    private void tell(Request<Request.Done> request) {
        Futures.onOutcome(
                tablets.send(request), _ -> {}, failure -> LOG.debug("{} was not told", request.target(), failure));
    }
}
