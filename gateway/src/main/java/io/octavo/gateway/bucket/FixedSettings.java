package io.octavo.gateway.bucket;

import io.octavo.gateway.call.Call;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.xml.XmlWriter;
import java.util.function.Consumer;

/** The settings that tools ask about and that are the same for every bucket, since nothing can change them. */
public final class FixedSettings {
    private FixedSettings() {}

    public static void requestPayment(Call call) {
        call.response().send(XmlWriter.document("RequestPaymentConfiguration").element("Payer", "BucketOwner"));
    }

    /** Answers for a setting that S3 reports with an empty document while it is not set. */
    public static Consumer<Call> empty(String root) {
        return call -> call.response().send(XmlWriter.document(root));
    }

    /** Answers for a setting that S3 reports with an error while it is not set. */
    public static Consumer<Call> absent(S3Error error) {
        return call -> {
            throw error.exception().withDetail("BucketName", call.bucket().name());
        };
    }
}
