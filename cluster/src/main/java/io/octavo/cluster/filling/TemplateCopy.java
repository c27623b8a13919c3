package io.octavo.cluster.filling;

import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.migration.Failures;
import io.octavo.cluster.migration.Migration;
import io.octavo.cluster.migration.Migration.Stage;
import io.octavo.cluster.migration.Pass;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.template.Front;
import io.octavo.cluster.template.Fronts;
import io.octavo.cluster.template.Template;
import io.octavo.cluster.template.TemplateException;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** Takes the copy of a template one page on. An object that cannot be copied is noted, and holds up no other. */
final class TemplateCopy {
    private static final int TRANSFERS = 8;
    private static final int KEYS_A_LOOK = 1000;
    /** A restart repeats no transfer that was complete; this only keeps the row's progress fresh. */
    private static final long BYTES_A_STEP = 256 << 20;

    private final Fronts fronts;
    private final Front front;
    private final Crew crew;
    private final Map<String, String> failed = new ConcurrentSkipListMap<>();

    TemplateCopy(Fronts fronts, Front front, Crew crew) {
        this.fronts = fronts;
        this.front = front;
        this.crew = crew;
    }

    Migration step(Migration migration, int keysAStep) {
        Pass pass = migration.pass();
        boolean copying = migration.stage() == Stage.COPYING;
        ListQuery query = new ListQuery("", "", pass.after(), copying ? keysAStep : KEYS_A_LOOK);
        Template.Page page = front.template().list(query, null);
        while (page.entries().isEmpty() && page.token() != null) {
            crew.requireOnDuty();
            page = front.template().list(query, page.token());
        }
        List<ObjectSummary> entries = page.entries();
        if (!entries.isEmpty() && Bytes.utf8(entries.getFirst().key()).compareTo(Bytes.utf8(pass.after())) <= 0) {
            throw new TemplateException("the template's listing does not start where it is asked to");
        }
        Pass reached =
                migration.stage() == Stage.COUNTING ? pass.over(entries, 0, Failures.NONE) : bring(pass, entries);
        boolean complete = page.token() == null && reached.objects() == pass.objects() + entries.size();
        return complete ? afterPass(migration.at(reached)) : migration.at(reached);
    }

    private static Migration afterPass(Migration migration) {
        Pass pass = migration.pass();
        if (migration.stage() == Stage.VERIFYING
                && pass.found() == 0
                && pass.failures().count() == 0) {
            return migration.then(Stage.VERIFYING).ended(Stage.DONE);
        }
        return migration.then(migration.stage() == Stage.COUNTING ? Stage.COPYING : Stage.VERIFYING);
    }

    private Pass bring(Pass pass, List<ObjectSummary> entries) {
        Iterator<OriginRequests.Standing> standings = front.look(entries).iterator();
        List<ObjectSummary> missing = new ArrayList<>();
        int taken = 0;
        for (long bytes = 0; taken < entries.size() && (bytes < BYTES_A_STEP || missing.size() < TRANSFERS); taken++) {
            ObjectSummary entry = entries.get(taken);
            OriginRequests.Standing standing = standings.next();
            if (standing.open()) {
                missing.add(entry);
                bytes += entry.size();
                continue;
            }
            crew.progress().advance(entry.size());
            if (standing.copiedEtag() != null
                    && !standing.copiedEtag().equals(entry.digests().etag())) {
                failed.put(entry.key(), "it has changed on the template since it was copied");
            }
        }
        crew.run(TRANSFERS, missing, this::copy);
        Failures failures = pass.failures();
        for (Map.Entry<String, String> failure : failed.entrySet()) {
            failures = failures.plus(failure.getKey(), failure.getValue());
        }
        return pass.over(entries.subList(0, taken), missing.size(), failures);
    }

    private void copy(ObjectSummary entry) {
        try {
            Template.Original original = front.template()
                    .find(entry.key())
                    .orElseThrow(
                            () -> new TemplateException("the template lists it, but says that it has no such key"));
            fronts.keep(front, entry.key(), original, bytes -> {
                crew.requireOnDuty();
                crew.progress().advance(bytes);
            });
        } catch (TemplateException failure) {
            // If the template does not answer at all, this fails the step, and no key is blamed.
            front.template().list(new ListQuery("", "", "", 1), null);
            failed.put(entry.key(), String.valueOf(failure.getMessage()));
        } catch (RefusedException refused) {
            if (refused.refusal() != Refusal.LOCK_NOT_ENABLED) {
                throw refused;
            }
            failed.put(entry.key(), "it is locked, and this bucket does not have object lock enabled");
        }
    }
}
