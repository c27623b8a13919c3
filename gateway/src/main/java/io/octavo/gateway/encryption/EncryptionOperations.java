package io.octavo.gateway.encryption;

import io.octavo.cluster.catalog.Buckets;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlWriter;
import java.util.Set;

/** A bucket's default encryption. */
public final class EncryptionOperations {
    private static final String ROOT = "ServerSideEncryptionConfiguration";
    private static final String DEFAULT = "ApplyServerSideEncryptionByDefault";
    private static final String BLOCKED = "BlockedEncryptionTypes";

    private final Buckets buckets;
    private final Ciphers ciphers;

    public EncryptionOperations(Buckets buckets, Ciphers ciphers) {
        this.buckets = buckets;
        this.ciphers = ciphers;
    }

    public void put(Call call) {
        XmlElement rule = call.setting(ROOT)
                .allowing(Set.of("Rule"))
                .required("Rule")
                .allowing(Set.of(DEFAULT, "BucketKeyEnabled", BLOCKED));
        BucketEncryption setting = new BucketEncryption(
                rule.optional(DEFAULT).map(this::choice).orElse(null),
                rule.optional("BucketKeyEnabled").map(XmlElement::flag).orElse(false),
                rule.optional(BLOCKED)
                        .map(EncryptionOperations::blocksCustomerKeys)
                        .orElse(false));
        buckets.configure(call.bucket(), BucketSetting.ENCRYPTION, setting.encode());
        call.response().send();
    }

    public void get(Call call) {
        call.stored(BucketSetting.ENCRYPTION, S3Error.ENCRYPTION_CONFIGURATION_NOT_FOUND);
        BucketEncryption setting = BucketEncryption.of(call.bucket());
        XmlWriter xml = XmlWriter.document(ROOT).start("Rule");
        KeyChoice usual = setting.usual();
        if (usual != null) {
            xml.start(DEFAULT)
                    .element("SSEAlgorithm", usual.algorithm())
                    .element("KMSMasterKeyID", usual.keyId())
                    .end();
        }
        xml.element("BucketKeyEnabled", setting.bucketKey());
        if (setting.blocksCustomerKeys()) {
            xml.start(BLOCKED).element("EncryptionType", "SSE-C");
        }
        call.response().send(xml);
    }

    private KeyChoice choice(XmlElement xml) {
        xml.allowing(Set.of("SSEAlgorithm", "KMSMasterKeyID"));
        KeyChoice choice = KeyChoice.parse(
                xml.required("SSEAlgorithm").value(),
                xml.optional("KMSMasterKeyID").map(XmlElement::value).orElse(null));
        ciphers.require(choice);
        return choice;
    }

    private static boolean blocksCustomerKeys(XmlElement xml) {
        return xml.allowing(Set.of("EncryptionType")).children().stream()
                .map(type -> type.oneOf("NONE", "SSE-C"))
                .toList()
                .contains("SSE-C");
    }
}
