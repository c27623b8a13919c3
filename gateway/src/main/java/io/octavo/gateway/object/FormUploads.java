package io.octavo.gateway.object;

import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Digests;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.form.PostForm;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.route.UnenforcedHeaders;
import io.octavo.gateway.xml.XmlWriter;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** PostObject: a browser's upload, whose form says what a PUT would say in headers, and how to answer. */
public final class FormUploads {
    private final StoredObjects objects;

    public FormUploads(StoredObjects objects) {
        this.objects = objects;
    }

    /** The call's target holds the form's key. */
    public void post(Call call, PostForm form) {
        UnenforcedHeaders.refuse(form.headers());
        if (form.field("tagging") != null) {
            throw S3Error.NOT_IMPLEMENTED.exception("Tagging is not implemented.");
        }
        Attributes attributes = ObjectHeaders.read(form.headers(), call.user());
        Condition condition = WriteConditions.ofWrite(call.headers());

        Digests digests;
        try (Draft draft = objects.draft(call.objectName(), -1)) {
            digests = Intake.transfer(form.file(), draft);
            objects.put(draft, attributes, digests, condition);
        }
        answer(call, form, digests);
    }

    private static void answer(Call call, PostForm form, Digests digests) {
        String etag = ETags.quote(digests.etag());
        Response response = call.response().header("ETag", etag).header("Location", call.url());
        ChecksumFields.type(ChecksumFields.value(response, digests.checksum()), digests.checksum());
        String page = Objects.requireNonNullElse(
                form.field("success_action_redirect"), Objects.requireNonNullElse(form.field("redirect"), ""));
        String redirect = redirect(page, call.target(), etag);
        if (redirect != null) {
            response.status(303).header("Location", redirect).send();
            return;
        }
        switch (Objects.requireNonNullElse(form.field("success_action_status"), "")) {
            case "200" -> response.send();
            case "201" ->
                response.status(201)
                        .send(XmlWriter.withoutNamespace("PostResponse")
                                .element("Location", call.url())
                                .element("Bucket", call.target().bucket())
                                .element("Key", call.target().key())
                                .etag(digests.etag()));
            default -> response.status(204).send();
        }
    }

    /** The page's URL with the new object in its query, or null if it is no web address, which AWS ignores too. */
    static @Nullable String redirect(String page, Target target, String etag) {
        URI url;
        try {
            url = new URI(page);
        } catch (URISyntaxException _) {
            return null;
        }
        if (!"http".equalsIgnoreCase(url.getScheme()) && !"https".equalsIgnoreCase(url.getScheme())) {
            return null;
        }
        String ascii = url.toASCIIString();
        int fragment = url.getRawFragment() == null ? ascii.length() : ascii.indexOf('#');
        return ascii.substring(0, fragment)
                + (url.getRawQuery() == null ? '?' : '&')
                + "bucket=" + target.bucket()
                + "&key=" + PercentEncoding.encode(target.key())
                + "&etag=" + PercentEncoding.encode(etag)
                + ascii.substring(fragment);
    }
}
