package io.octavo.cluster.peers;

import static io.octavo.cluster.wire.Format.Nothing.NOTHING;

import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.group.GroupDirectory.Room;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.GoldenCalls;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDiskId;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** The pulse and the disk calls of version 1, which every later build must read and write. */
class PeerFormatTest {
    private static final DiskId DISK = new DiskId(3, 2);
    private static final VDiskId MEMBER = new VDiskId(new GroupId(7), 4, 1, 2, 0);
    private static final TabletId TABLET = new TabletId(9);
    private static final Doubt DOUBT = new Doubt(true, false, 6);
    private static final BlobId PART =
            new BlobId(TABLET, Channel.DATA, new Position(5, 300), 11, CrcMode.NONE, 4000, 2);

    private final GoldenCalls calls = new GoldenCalls();

    @Test
    void readsAndWritesTheCallsOfVersionOne() throws IOException {
        Bytes data = Bytes.utf8("part");
        Marks.Fence fence = new Marks.Fence(TABLET, 5);
        Marks.Barrier barrier = new Marks.Barrier(TABLET, Channel.JOURNAL, new Position(4, 20));

        calls.add(Peers.PULSE, true, pulse());
        add(SlotCalls.CREATE, new SlotCalls.Create(77, true), NOTHING);
        add(SlotCalls.MARK_HEALED, new SlotCalls.Healed(77, DOUBT), NOTHING);
        add(SlotCalls.PUT, new SlotCalls.Put(PART, data, 5), NOTHING);
        add(SlotCalls.PUT_LARGE, new SlotCalls.Put(PART, data, 5), NOTHING);
        add(SlotCalls.GET, new SlotCalls.Get(PART, 200, 4), new PartAnswer.Present(data));
        add(SlotCalls.GET, new SlotCalls.Get(PART, 200, 4), new PartAnswer.NeverHad());
        add(SlotCalls.GET_LARGE, new SlotCalls.Get(PART, 0, 70_000), new PartAnswer.Unknown("rebuilding"));
        add(SlotCalls.LIST, new SlotCalls.Range(PART.whole(), PART, 1024), new Inventory(List.of(PART), true, false));
        add(SlotCalls.FENCE, fence, NOTHING);
        add(SlotCalls.RAISE, barrier, NOTHING);
        add(SlotCalls.DELETE, List.of(PART), NOTHING);
        add(SlotCalls.MARKS, NOTHING, new Marks(List.of(fence), List.of(barrier)));

        calls.assertAreThoseOf("peer-calls-1.txt");
    }

    private <Q, R> void add(Call<SlotCalls.To<Q>, R> call, Q question, R answer) {
        calls.add(call, new SlotCalls.To<>(new SlotCalls.Place(300, new SlotId(DISK, 8), MEMBER), question), answer);
    }

    private static Pulse pulse() {
        DiskPulse.Service service = new DiskPulse.Service(
                77, DOUBT, 9000, 2, 500, new Room(100, 200, 300), List.of(new Slot(8, 12, MEMBER, true)), List.of(8));
        return new Pulse(
                new UUID(1, 2),
                NodeId.of(DISK),
                true,
                false,
                true,
                List.of(
                        new DiskPulse(DISK, Condition.SERVING, service, "", false),
                        DiskPulse.ofIdle(new DiskId(3, 4), true, "is gone", true)),
                List.of(MEMBER.group()),
                List.of(new TabletPulse(TABLET, false, 640, true, "cannot start")),
                List.of(new NodeId(5)));
    }
}
