package io.octavo.gateway.object;

import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.ChecksumFields;
import io.octavo.gateway.form.PostForm;
import io.octavo.gateway.http.Response;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.route.Operation;
import io.octavo.gateway.route.Target;
import io.octavo.gateway.route.UnenforcedHeaders;
import io.octavo.gateway.tagging.TagSets;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.gateway.xml.XmlWriter;
import io.octavo.storage.bytes.Bytes;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** PostObject: a browser's upload, whose form says what a PUT would say in headers, and how to answer. */
public final class FormUploads {
    private final NewObjects newObjects;

    public FormUploads(NewObjects newObjects) {
        this.newObjects = newObjects;
    }

    /** All that the form says as the headers of a PUT, with its tags, which it spells in XML. */
    public static Headers headersOf(PostForm form) {
        String tagging = form.field("tagging");
        if (tagging == null || tagging.isEmpty()) {
            return form.headers();
        }
        List<XmlElement> tags = TagSets.elementsOf(XmlReader.parse(Bytes.utf8(tagging), TagSets.ROOT));
        return form.headers().with(TagSets.HEADER, TagSets.toHeader(TagSets.ofElements(tags, TagSets.OBJECT_TAGS_MAX)));
    }

    /** The call's target holds the form's key. */
    public void post(Call call, PostForm form, Headers headers) {
        UnenforcedHeaders.refuse(Operation.POST_OBJECT, headers);
        NewObjects.Plan plan = newObjects.plan(call, headers);
        ObjectInfo object = newObjects.store(call, plan, form.file(), -1);
        plan.cipher().describe(newObjects.announce(call, object));
        answer(call, form, object.digests());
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
