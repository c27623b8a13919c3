package io.octavo.gateway.bucket;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.version.RuleChange;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlWriter;
import java.util.Set;

/** Whether a bucket keeps the versions that writes and deletes replace. */
public final class VersioningOperations {
    private static final String ROOT = "VersioningConfiguration";

    private final Buckets buckets;

    public VersioningOperations(Buckets buckets) {
        this.buckets = buckets;
    }

    public void put(Call call) {
        XmlElement xml = call.setting(ROOT).allowing(Set.of("Status", "MfaDelete"));
        if (xml.optional("MfaDelete")
                .filter(mfa -> mfa.oneOf("Enabled", "Disabled").equals("Enabled"))
                .isPresent()) {
            throw S3Error.NOT_IMPLEMENTED.exception("Multi-factor authentication is not implemented.");
        }
        boolean enabled = xml.required("Status").oneOf("Enabled", "Suspended").equals("Enabled");
        buckets.change(call.bucket().id(), new RuleChange.SetVersioning(enabled));
        call.response().send();
    }

    public void get(Call call) {
        String status = switch (buckets.rules(call.bucket().id()).versioning()) {
            case NEVER_ENABLED -> null;
            case ENABLED -> "Enabled";
            case SUSPENDED -> "Suspended";
        };
        call.response().send(XmlWriter.document(ROOT).element("Status", status));
    }
}
