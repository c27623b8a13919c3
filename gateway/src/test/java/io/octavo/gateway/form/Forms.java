package io.octavo.gateway.form;

import io.octavo.gateway.auth.Signers;
import io.octavo.gateway.request.Bodies;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.RawText;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.request.Wire;

/** Forms as a browser posts them to the bucket "photos". */
final class Forms {
    static final String BOUNDARY = "--b0undary";
    static final RequestHead HEAD = Wire.of("POST", "http://localhost/photos")
            .with("content-type", "multipart/form-data; boundary=" + BOUNDARY)
            .head();

    private Forms() {}

    static String part(String disposition, String raw) {
        return "--" + BOUNDARY + "\r\nContent-Disposition: form-data; " + RawText.of(disposition) + "\r\n\r\n" + raw
                + "\r\n";
    }

    static String field(String name, String text) {
        return part("name=\"" + name + "\"", RawText.of(text));
    }

    static String file(String raw) {
        return part("name=\"file\"; filename=\"cat.png\"\r\nContent-Type: image/png", raw);
    }

    static String form(String... parts) {
        return String.join("", parts) + "--" + BOUNDARY + "--\r\n";
    }

    static PostForm read(Body body) {
        return PostForm.read(HEAD, body, "photos", Signers.AUTHENTICATOR, Signers.NOW);
    }

    static PostForm read(String form) {
        return read(Bodies.whole(form));
    }

    static String upload(String form) {
        return Bodies.drain(read(form).file());
    }
}
