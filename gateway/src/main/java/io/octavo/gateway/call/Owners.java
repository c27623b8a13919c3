package io.octavo.gateway.call;

import io.octavo.cluster.account.User;
import io.octavo.cluster.account.UserId;
import io.octavo.cluster.catalog.Users;
import io.octavo.gateway.xml.XmlWriter;
import java.util.HashMap;
import java.util.Map;

/** Writes users into one document, looking each up once. */
public final class Owners {
    private final Users users;
    private final Map<UserId, String> displayNames = new HashMap<>();

    public Owners(Users users) {
        this.users = users;
    }

    public XmlWriter write(XmlWriter xml, String element, UserId user) {
        return identify(xml.start(element), user).end();
    }

    /** Writes into the open element. Root, and a user that has been removed, are shown by their ids. */
    public XmlWriter identify(XmlWriter xml, UserId user) {
        String displayName = user.equals(UserId.ROOT)
                ? user.value()
                : displayNames.computeIfAbsent(
                        user, id -> users.find(id).map(User::displayName).orElse(id.value()));
        return xml.element("ID", user.value()).element("DisplayName", displayName);
    }
}
