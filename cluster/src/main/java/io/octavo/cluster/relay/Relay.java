package io.octavo.cluster.relay;

import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.routing.Router;

/** Puts together the way from a cluster's node to all tablets. */
public final class Relay {
    private Relay() {}

    /** From now on the node also answers for the tablets that it hosts. */
    public static TabletLink open(RelayServices services, Hosting hosting) {
        Forwarder forwarder = new Forwarder(services, hosting);
        Router router = new Router(services.council()::current, services.scheduler(), forwarder);
        long start =
                services.council().current().node(services.self()).orElseThrow().starts();
        SystemCache link = new SystemCache(new OnceOnlyLink(router, services.self(), start), services);
        forwarder.serve();
        link.serve();
        return link;
    }
}
