package io.octavo.gateway.sharing;

import io.octavo.cluster.account.Grant;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.version.Amendment;
import io.octavo.gateway.access.Acl;
import io.octavo.gateway.call.Call;
import io.octavo.gateway.call.Owners;
import io.octavo.gateway.call.Versions;
import io.octavo.gateway.xml.XmlWriter;
import java.util.Comparator;

/** Reading and replacing the ACL of a bucket or of a version. */
public final class AclOperations {
    private static final String TYPE = "xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:type=";

    private final Catalog catalog;
    private final Versions versions;
    private final AclRequests requests;

    public AclOperations(Catalog catalog) {
        this.catalog = catalog;
        versions = new Versions(catalog.objects());
        requests = new AclRequests(catalog.users());
    }

    public void getOfBucket(Call call) {
        send(call, Acl.of(call.bucket()));
    }

    public void putOfBucket(Call call) {
        Acl acl = requests.ofReplacement(call, call.bucket().owner());
        catalog.buckets().configure(call.bucket(), BucketSetting.ACL, acl.encode());
        call.response().send();
    }

    public void getOfObject(Call call) {
        send(call, Acl.of(call.bucket(), versions.find(call).attributes()));
    }

    public void putOfObject(Call call) {
        ObjectInfo object = versions.find(call);
        Acl acl = requests.ofReplacement(
                call, Acl.of(call.bucket(), object.attributes()).owner());
        versions.amend(call, object, new Amendment.SetGrants(acl.unusualGrants()));
        call.response().send();
    }

    private void send(Call call, Acl acl) {
        Owners owners = new Owners(catalog.users());
        XmlWriter xml = owners.write(XmlWriter.document("AccessControlPolicy"), "Owner", acl.owner());
        xml.start("AccessControlList");
        // Order means nothing in an ACL, so one that was set in any order reads the same: groups, then users.
        for (Grant grant : acl.grants().stream()
                .sorted(Comparator.comparing(each -> each.grantee() == Grant.Grantee.USER))
                .toList()) {
            xml.start("Grant");
            if (grant.grantee() == Grant.Grantee.USER) {
                owners.identify(xml.start("Grantee", TYPE + "\"CanonicalUser\""), grant.user());
            } else {
                xml.start("Grantee", TYPE + "\"Group\"").element("URI", AclRequests.GROUP_URIS.get(grant.grantee()));
            }
            xml.end().element("Permission", grant.right().name()).end();
        }
        call.response().send(xml);
    }
}
