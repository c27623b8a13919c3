package io.octavo.storage.vdisk;

/** A member of a group, as of one generation of that group. */
public record VDiskId(GroupId group, int groupGeneration, int failRealm, int failDomain, int index) {
    @Override
    public String toString() {
        return "VDISK[" + group + ":" + groupGeneration + ":" + failRealm + ":" + failDomain + ":" + index + "]";
    }
}
