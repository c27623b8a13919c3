package io.octavo.gateway.remote;

import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.xml.XmlElement;
import io.octavo.gateway.xml.XmlReader;
import io.octavo.storage.bytes.Bytes;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.http.HttpHeaders;
import org.jspecify.annotations.Nullable;

/** An answer whose body is still to be read. Closing it before the body's end drops the connection. */
public record RemoteReply(int status, HttpHeaders headers, InputStream body) implements Closeable {
    private static final int ERROR_BYTES_MAX = 64 << 10;
    private static final int DOCUMENT_BYTES_MAX = 16 << 20;

    public @Nullable String header(String name) {
        return headers.firstValue(name).orElse(null);
    }

    /** This reply if its status is 2xx. Any other is closed, and thrown as a {@link RemoteException}. */
    public RemoteReply orThrow() throws IOException {
        if (status / 100 == 2) {
            return this;
        }
        try (body) {
            throw refusal(XmlReader.parse(Bytes.wrap(body.readNBytes(ERROR_BYTES_MAX)), "Error"));
        } catch (S3Exception _) {
            throw refusal(XmlElement.ABSENT);
        }
    }

    /** Reads the body as a document with this root. An error in its place, which S3 may send after a 200, is thrown. */
    public XmlElement xml(String root) throws IOException {
        try (body) {
            byte[] bytes = body.readNBytes(DOCUMENT_BYTES_MAX + 1);
            if (bytes.length > DOCUMENT_BYTES_MAX) {
                throw new IOException("the server's <" + root + "> is longer than 16 MiB");
            }
            XmlElement document = XmlReader.parse(Bytes.wrap(bytes));
            if (document.name().equals("Error")) {
                throw refusal(document);
            }
            if (!document.name().equals(root)) {
                throw new IOException("the server's answer is no <" + root + ">");
            }
            return document;
        } catch (S3Exception illFormed) {
            throw new IOException("the server's answer is not XML", illFormed);
        }
    }

    /** Reads the body to its end, which keeps the connection for another request. Returns its length. */
    public long discard() throws IOException {
        try (body) {
            return body.transferTo(OutputStream.nullOutputStream());
        }
    }

    @Override
    public void close() throws IOException {
        body.close();
    }

    private RemoteException refusal(XmlElement error) {
        boolean redirects = status / 100 == 3 && status != 304;
        return new RemoteException(
                status,
                text(error, "Code"),
                (redirects ? "redirects are not followed. " : "") + text(error, "Message"));
    }

    private static String text(XmlElement error, String name) {
        return error.all(name).stream()
                .map(child -> child.text().strip())
                .findFirst()
                .orElse("");
    }
}
