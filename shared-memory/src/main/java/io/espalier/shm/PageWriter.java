package io.espalier.shm;

import io.espalier.shm.command.Treatment;
import io.espalier.shm.wire.InstallEncoder;
import io.espalier.shm.wire.SetNextHopEncoder;
import org.agrona.concurrent.UnsafeBuffer;

/** Writes the items of a table page into the event ring, each as the command that would set it. */
@SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
final class PageWriter implements CommandHandler.TableWriter {
    private final EventWriter events;
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[EventWriter.MAX_MESSAGE_BYTES]);
    private final SetNextHopEncoder nextHop = new SetNextHopEncoder();
    private final InstallEncoder entry = new InstallEncoder();
    private InstallEncoder.BranchesEncoder branches = entry.wrap(buffer, 0).branchesCount(1);
    private InstallEncoder.BranchesEncoder.LabelsEncoder labels =
            branches.next().labelsCount(0);

    PageWriter(EventWriter events) {
        this.events = events;
    }

    @Override
    public boolean hasRoom() {
        return events.hasRoom();
    }

    @Override
    public void nextHop(long id, long port, long mac) {
        events.write(nextHop.wrap(buffer, 0).id(id).port(port).mac(mac));
    }

    @Override
    public void beginEntry(long key, int fanOut, int backups) {
        branches = entry.wrap(buffer, 0).key(key).fanOut(fanOut).branchesCount(fanOut + backups);
    }

    @Override
    public void treatment(
            Treatment.Payload payload,
            Treatment.TtlMode ttlMode,
            int trafficClass,
            long bitsPerSecond,
            long burstBytes,
            boolean bud) {
        entry.payload((short) payload.ordinal())
                .ttlMode((short) ttlMode.ordinal())
                .trafficClass((byte) trafficClass)
                .bitsPerSecond(bitsPerSecond)
                .burstBytes(burstBytes)
                .bud((short) (bud ? 1 : 0));
    }

    @Override
    public void branch(BranchAction action, long target, int backups, int labelCount) {
        labels = branches.next()
                .target(target)
                .action((short) action.ordinal())
                .backups(backups)
                .labelsCount(labelCount);
    }

    @Override
    public void label(int label) {
        labels.next().label(label);
    }

    @Override
    public void endEntry() {
        events.write(entry);
    }
}
