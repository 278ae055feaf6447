package io.espalier.shm;

import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.wire.ClosePortDecoder;
import io.espalier.shm.wire.InstallDecoder;
import io.espalier.shm.wire.OpenPortDecoder;
import io.espalier.shm.wire.ReadTreeDecoder;
import io.espalier.shm.wire.RemoveDecoder;
import io.espalier.shm.wire.RemoveNextHopDecoder;
import io.espalier.shm.wire.SetMatchDecoder;
import io.espalier.shm.wire.SetNextHopDecoder;
import io.espalier.shm.wire.SweepDecoder;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Turns messages into calls on a handler. */
final class CommandDecoder {
    private static final int VERSION = InstallDecoder.SCHEMA_VERSION;

    private final UnsafeBuffer message = new UnsafeBuffer(0, 0);
    private final EntryDraft entry = new EntryDraft();
    private final RemoveDecoder remove = new RemoveDecoder();
    private final SetNextHopDecoder setNextHop = new SetNextHopDecoder();
    private final RemoveNextHopDecoder removeNextHop = new RemoveNextHopDecoder();
    private final ReadTreeDecoder readTree = new ReadTreeDecoder();
    private final CommandHandler handler;
    private final CommandHandler.CountsWriter counts;

    CommandDecoder(CommandHandler handler, CommandHandler.CountsWriter counts) {
        this.handler = handler;
        this.counts = counts;
    }

    /** Reading past the message's end throws {@link IndexOutOfBoundsException}. */
    void dispatch(int type, DirectBuffer buffer, int offset, int length) {
        message.wrap(buffer, offset, length);
        switch (type) {
            case InstallDecoder.TEMPLATE_ID -> {
                entry.read(message);
                handler.install(entry);
            }
            case RemoveDecoder.TEMPLATE_ID ->
                handler.remove(remove.wrap(message, 0, RemoveDecoder.BLOCK_LENGTH, VERSION)
                        .key());
            case SetNextHopDecoder.TEMPLATE_ID -> {
                setNextHop.wrap(message, 0, SetNextHopDecoder.BLOCK_LENGTH, VERSION);
                handler.setNextHop(setNextHop.id(), setNextHop.port(), setNextHop.mac());
            }
            case RemoveNextHopDecoder.TEMPLATE_ID ->
                handler.removeNextHop(removeNextHop
                        .wrap(message, 0, RemoveNextHopDecoder.BLOCK_LENGTH, VERSION)
                        .id());
            case ReadTreeDecoder.TEMPLATE_ID ->
                handler.readTree(
                        readTree.wrap(message, 0, ReadTreeDecoder.BLOCK_LENGTH, VERSION)
                                .key(),
                        counts);
            case OpenPortDecoder.TEMPLATE_ID ->
                handler.openPort(port(new OpenPortDecoder().wrap(message, 0, OpenPortDecoder.BLOCK_LENGTH, VERSION)));
            case ClosePortDecoder.TEMPLATE_ID ->
                handler.closePort(new ClosePortDecoder()
                        .wrap(message, 0, ClosePortDecoder.BLOCK_LENGTH, VERSION)
                        .name());
            case SetMatchDecoder.TEMPLATE_ID ->
                match(new SetMatchDecoder().wrap(message, 0, SetMatchDecoder.BLOCK_LENGTH, VERSION));
            case SweepDecoder.TEMPLATE_ID -> handler.sweep();
            default -> throw RefusedException.invalid("command type " + type + " is not known");
        }
    }

    @SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
    private static PortSpec port(OpenPortDecoder port) {
        return new PortSpec(
                port.name(),
                new Device(Device.Kind.values()[port.kind()], port.device(), port.vlan()),
                new MacAddress(port.mac() & 0xFFFF_FFFF_FFFFL),
                port.mtu(),
                port.mpls() != 0,
                new PortSpec.Tuning(port.queues(), port.descriptors(), PortSpec.Sharing.values()[port.sharing()]));
    }

    private void match(SetMatchDecoder fields) {
        String port = fields.port();
        byte[] group = new byte[fields.groupLength()];
        fields.getGroup(group, 0, group.length);
        byte[] source = new byte[fields.sourceLength()];
        fields.getSource(source, 0, source.length);
        Match match = group.length == 0
                ? new Match.AllFrames(port)
                : new Match.Multicast(
                        port, address(group), fields.prefixLength(), source.length == 0 ? null : address(source));
        if (fields.tree() == 0) {
            handler.removeMatch(match);
        } else if (fields.tree() < 0) {
            handler.setMatch(match, fields.tree());
        } else {
            throw RefusedException.invalid("a match must feed a tree that starts here, not an in-label");
        }
    }

    private static InetAddress address(byte[] bytes) {
        try {
            return InetAddress.getByAddress(bytes);
        } catch (UnknownHostException e) {
            throw RefusedException.invalid("an address has 4 or 16 bytes, not " + bytes.length);
        }
    }
}
