package io.octavo.cluster.ledger;

import static io.octavo.cluster.tablet.GoldenRows.TABLET;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.tablet.GoldenRows;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Position;
import io.octavo.storage.vdisk.GroupId;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The ledger's other rows are in the golden file of the keyed tables. */
class LedgerRowsTest {
    @Test
    void readsAndWritesTheLossesAndSpentSectorsOfVersion1() throws IOException {
        GoldenRows rows = new GoldenRows();
        BlobId lost = blob(1);
        BlobRef sector = new BlobRef(blob(Sectors.FIRST_COOKIE), new GroupId(5));

        Losses.add(rows.change, lost);
        Sectors.spend(rows.change, sector);

        rows.assertAreThoseOf("ledger-v1.txt");
        assertThat(Losses.list(rows.change, TABLET, null, 9)).containsExactly(lost);
        assertThat(Sectors.spent(rows.change, lost, blob(Sectors.FIRST_COOKIE + 1), 9))
                .containsExactly(sector);
    }

    private static BlobId blob(int cookie) {
        return new BlobId(TABLET, Channel.DATA, new Position(3, 4), cookie, CrcMode.NONE, 70, 0);
    }
}
