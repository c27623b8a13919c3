package io.octavo.gateway.xml;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import io.octavo.gateway.request.SavedText;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Parses a document in any encoding that it declares or marks, with DTDs and entities off. */
public final class XmlReader {
    private static final int DEPTH_MAX = 16;
    private static final int ELEMENTS_MAX = 100_000;
    private static final XMLInputFactory FACTORY = factory();

    private XmlReader() {}

    public static XmlElement parse(Bytes document, String root) {
        XmlElement element = parse(document);
        if (!element.name().equals(root)) {
            throw XmlElement.malformed("the root must be <" + root + ">, not <" + element.name() + ">.");
        }
        return element;
    }

    public static XmlElement parse(Bytes document) {
        try {
            XMLStreamReader in = open(document);
            while (in.next() != XMLStreamConstants.START_ELEMENT) {
                if (in.getEventType() == XMLStreamConstants.DTD) {
                    throw XmlElement.malformed("a DOCTYPE is not allowed.");
                }
            }
            XmlElement root = element(in);
            while (in.hasNext()) {
                in.next();
            }
            return root;
        } catch (XMLStreamException e) {
            throw XmlElement.malformed(String.valueOf(e.getMessage()).replace('\n', ' '));
        }
    }

    /** What the bytes show outranks the declaration, which an editor leaves as it is when it saves in another encoding. */
    private static XMLStreamReader open(Bytes document) throws XMLStreamException {
        Charset evident = SavedText.evidentCharset(document);
        if (evident == null) {
            Bytes xml = withoutLeadingSpace(document);
            return FACTORY.createXMLStreamReader(new ByteArrayInputStream(xml.array(), xml.offset(), xml.length()));
        }
        String text = SavedText.decode(document, evident);
        if (text == null) {
            throw XmlElement.malformed("it starts as " + evident + " does, but is not valid " + evident + ".");
        }
        return FACTORY.createXMLStreamReader(new StringReader(text.stripLeading()));
    }

    private static XmlElement element(XMLStreamReader in) throws XMLStreamException {
        String name = in.getLocalName();
        StringBuilder text = new StringBuilder();
        List<XmlElement> children = new ArrayList<>();
        while (in.next() != XMLStreamConstants.END_ELEMENT) {
            if (in.isStartElement()) {
                children.add(element(in));
            } else if (in.isCharacters()) {
                text.append(in.getText());
            }
        }
        return new XmlElement(name, text.toString(), List.copyOf(children));
    }

    /** XML forbids white space before the declaration, but a document pasted into a script often has some. */
    private static Bytes withoutLeadingSpace(Bytes document) {
        int start = 0;
        while (start < document.length() && Character.isWhitespace(document.get(start))) {
            start++;
        }
        return document.sliceFrom(start);
    }

    private static XMLInputFactory factory() {
        XMLInputFactory factory = new WstxInputFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_COALESCING, true);
        factory.setProperty("com.ctc.wstx.lazyParsing", false);
        factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, DEPTH_MAX);
        factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_COUNT, ELEMENTS_MAX);
        // A batch delete names a key with control characters the way that a listing showed it.
        factory.setProperty(WstxInputProperties.P_ALLOW_XML11_ESCAPED_CHARS_IN_XML10, true);
        return factory;
    }
}
