package io.octavo.cluster.tablet;

import io.octavo.storage.blob.TabletId;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;

/**
 * The right to run one generation of a tablet.
 *
 * @param generation counts from 1
 * @param journalGroups every group that may hold entries of the journal; this generation writes to the last
 * @param started whether an earlier generation is known to have written a journal
 */
public record Tenure(TabletId tablet, int generation, List<GroupId> journalGroups, boolean started, Lease lease) {}
