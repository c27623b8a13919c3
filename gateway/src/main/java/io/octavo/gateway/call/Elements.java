package io.octavo.gateway.call;

import io.octavo.cluster.model.UserId;
import io.octavo.gateway.xml.XmlWriter;

/** Elements that appear in several documents. */
public final class Elements {
    private static final String CANONICAL_USER =
            "xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:type=\"CanonicalUser\"";

    private Elements() {}

    public static XmlWriter user(XmlWriter xml, String element, UserId user) {
        return identify(xml.start(element), user);
    }

    /** The access control list that everything has: its owner has full control, and nobody else is named. */
    public static XmlWriter ownerOnlyAcl(UserId owner) {
        XmlWriter xml = user(XmlWriter.document("AccessControlPolicy"), "Owner", owner);
        xml.start("AccessControlList").start("Grant").start("Grantee", CANONICAL_USER);
        return identify(xml, owner).element("Permission", "FULL_CONTROL");
    }

    private static XmlWriter identify(XmlWriter xml, UserId user) {
        return xml.element("ID", user.value())
                .element("DisplayName", user.value())
                .end();
    }
}
