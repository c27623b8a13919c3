package io.octavo.cluster.peers;

import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.group.GroupDirectory.Room;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import io.octavo.storage.vdisk.GroupId;

/** A pulse on the wire. */
final class PulseFormat {
    static final Format<Pulse> PULSE = new Format<>(PulseFormat::write, PulseFormat::read);

    static final Format<Doubt> DOUBT = new Format<>(
            (doubt, out) -> out.flag(doubt.journal()).flag(doubt.data()).varint(doubt.incidents()),
            in -> new Doubt(in.flag(), in.flag(), in.count()));

    private static final Format<Condition> CONDITION = Format.of(Condition.class);

    private PulseFormat() {}

    private static void write(Pulse pulse, Encoder out) {
        Format.ID.write(pulse.store(), out);
        pulse.node().encode(out);
        out.flag(pulse.leased()).flag(pulse.leads()).flag(pulse.leaving()).list(pulse.disks(), PulseFormat::writeDisk);
        out.list(pulse.strays(), (group, item) -> item.varint(group.value()));
        out.list(
                pulse.tablets(),
                (tablet, item) -> item.varint(tablet.id().value())
                        .flag(tablet.running())
                        .varint(tablet.bytes())
                        .flag(tablet.hot())
                        .string(tablet.failure()));
        out.list(pulse.slow(), NodeId::encode);
    }

    private static Pulse read(Decoder in) {
        return new Pulse(
                Format.ID.read(in),
                NodeId.decode(in),
                in.flag(),
                in.flag(),
                in.flag(),
                in.list(PulseFormat::readDisk),
                in.list(item -> new GroupId(item.count())),
                in.list(item -> new TabletPulse(
                        new TabletId(item.varint()), item.flag(), item.varint(), item.flag(), item.string())),
                in.list(NodeId::decode));
    }

    private static void writeDisk(DiskPulse disk, Encoder out) {
        disk.id().encode(out);
        CONDITION.write(disk.condition(), out);
        out.optional(disk.service(), PulseFormat::writeService)
                .string(disk.trouble())
                .flag(disk.released());
    }

    private static DiskPulse readDisk(Decoder in) {
        return new DiskPulse(
                DiskId.decode(in), CONDITION.read(in), in.optional(PulseFormat::readService), in.string(), in.flag());
    }

    private static void writeService(DiskPulse.Service service, Encoder out) {
        Room room = service.room();
        DOUBT.write(service.doubt(), out.u64(service.opening()));
        out.varint(service.capacityBytes()).varint(service.sharers()).varint(service.usedBytes());
        out.varint(room.forClients()).varint(room.forUpkeep()).varint(room.forChanges());
        out.list(service.slots(), (slot, item) -> item.raw(slot.toBytes()));
        out.list(service.unusable(), (slot, item) -> item.varint(slot));
    }

    private static DiskPulse.Service readService(Decoder in) {
        return new DiskPulse.Service(
                in.u64(),
                DOUBT.read(in),
                in.varint(),
                in.varint(),
                in.varint(),
                new Room(in.varint(), in.varint(), in.varint()),
                in.list(Slot::decode),
                in.list(Decoder::count));
    }
}
