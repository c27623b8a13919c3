package io.octavo.gateway.lock;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.lock.DefaultRetention;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.lock.Retention;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.BucketRules;
import io.octavo.cluster.version.RuleChange;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Refusals;
import io.octavo.gateway.call.Versions;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlWriter;
import java.util.Set;

/** A bucket's object lock configuration, and the retention and the legal hold of a version. */
public final class LockOperations {
    private static final String CONFIGURATION = "ObjectLockConfiguration";
    private static final int YEARS_MAX = 100;
    private static final int DAYS_MAX = 365 * YEARS_MAX;

    private final Buckets buckets;
    private final Versions versions;

    public LockOperations(Catalog catalog) {
        buckets = catalog.buckets();
        versions = new Versions(catalog.objects());
    }

    public void putConfiguration(Call call) {
        XmlElement xml = call.setting(CONFIGURATION).allowing(Set.of("ObjectLockEnabled", "Rule"));
        xml.required("ObjectLockEnabled").oneOf("Enabled");
        DefaultRetention usual = xml.optional("Rule")
                .map(rule -> defaultRetention(
                        rule.allowing(Set.of("DefaultRetention")).required("DefaultRetention")))
                .orElse(null);
        buckets.change(call.bucket().id(), new RuleChange.EnableLock(usual));
        call.response().send();
    }

    public void getConfiguration(Call call) {
        BucketRules rules = buckets.rules(call.bucket().id());
        if (!rules.lockEnabled()) {
            throw S3Error.OBJECT_LOCK_CONFIGURATION_NOT_FOUND
                    .exception()
                    .withDetail("BucketName", call.bucket().name());
        }
        XmlWriter xml = XmlWriter.document(CONFIGURATION).element("ObjectLockEnabled", "Enabled");
        DefaultRetention usual = rules.defaultRetention();
        if (usual != null) {
            xml.start("Rule")
                    .start("DefaultRetention")
                    .element("Mode", usual.mode().name())
                    .element(usual.days() > 0 ? "Days" : "Years", Math.max(usual.days(), usual.years()));
        }
        call.response().send(xml);
    }

    /** An empty document removes the retention. */
    public void putRetention(Call call) {
        XmlElement xml = call.setting("Retention").allowing(Set.of("Mode", "RetainUntilDate"));
        Retention retention = xml.children().isEmpty()
                ? null
                : LockHeaders.retention(
                        mode(xml),
                        xml.required("RetainUntilDate").value(),
                        call.access().now());
        Call asking = call.asking(() -> retention == null
                ? Headers.NONE
                : Headers.NONE
                        .with(LockHeaders.MODE, retention.mode().name())
                        .with(LockHeaders.RETAIN_UNTIL, HttpDates.formatIso(retention.until())));
        ObjectInfo object = versions.find(asking);
        boolean bypass = asking.access().bypassesGovernance(call.subject().with(object));
        versions.amend(call, object, new Amendment.SetRetention(retention, bypass));
        call.response().send();
    }

    public void getRetention(Call call) {
        Retention retention = versions.find(call).attributes().lock().retention();
        if (retention == null) {
            throw notSet(call);
        }
        call.response()
                .send(XmlWriter.document("Retention")
                        .element("Mode", retention.mode().name())
                        .element("RetainUntilDate", HttpDates.formatIso(retention.until())));
    }

    public void putLegalHold(Call call) {
        String status = call.setting("LegalHold")
                .allowing(Set.of("Status"))
                .required("Status")
                .oneOf("ON", "OFF");
        ObjectInfo object = versions.find(call.asking(() -> Headers.NONE.with(LockHeaders.LEGAL_HOLD, status)));
        versions.amend(call, object, new Amendment.SetLegalHold(Lock.LegalHold.valueOf(status)));
        call.response().send();
    }

    public void getLegalHold(Call call) {
        Lock.LegalHold hold = versions.find(call).attributes().lock().legalHold();
        if (hold == Lock.LegalHold.NEVER_SET) {
            throw notSet(call);
        }
        call.response().send(XmlWriter.document("LegalHold").element("Status", hold.name()));
    }

    private S3Exception notSet(Call call) {
        return buckets.rules(call.bucket().id()).lockEnabled()
                ? S3Error.NO_SUCH_OBJECT_LOCK_CONFIGURATION.exception()
                : Refusals.explain(Refusal.LOCK_NOT_ENABLED, call.target());
    }

    private static DefaultRetention defaultRetention(XmlElement xml) {
        Retention.Mode mode = Retention.Mode.valueOf(mode(xml.allowing(Set.of("Mode", "Days", "Years"))));
        boolean inDays = xml.optional("Days").isPresent();
        if (inDays == xml.optional("Years").isPresent()) {
            throw XmlElement.malformed("<DefaultRetention> needs either <Days> or <Years>.");
        }
        int period = xml.required(inDays ? "Days" : "Years").integer();
        if (period < 1 || period > (inDays ? DAYS_MAX : YEARS_MAX)) {
            throw S3Error.INVALID_RETENTION_PERIOD.exception();
        }
        return inDays ? new DefaultRetention(mode, period, 0) : new DefaultRetention(mode, 0, period);
    }

    private static String mode(XmlElement xml) {
        return xml.required("Mode").oneOf("GOVERNANCE", "COMPLIANCE");
    }
}
