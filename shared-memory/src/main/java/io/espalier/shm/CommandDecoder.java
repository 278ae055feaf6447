package io.espalier.shm;

import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.BfdTimers;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.event.Refusal;
import io.espalier.shm.wire.ClosePortDecoder;
import io.espalier.shm.wire.InstallDecoder;
import io.espalier.shm.wire.OpenPortDecoder;
import io.espalier.shm.wire.ReadTableDecoder;
import io.espalier.shm.wire.ReadTreeDecoder;
import io.espalier.shm.wire.RemoveBfdDecoder;
import io.espalier.shm.wire.RemoveDecoder;
import io.espalier.shm.wire.RemoveNextHopDecoder;
import io.espalier.shm.wire.SendDecoder;
import io.espalier.shm.wire.SetBfdDecoder;
import io.espalier.shm.wire.SetMatchDecoder;
import io.espalier.shm.wire.SetNextHopDecoder;
import io.espalier.shm.wire.SweepDecoder;
import io.espalier.shm.wire.SwitchNextHopDecoder;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteOrder;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;

/** Turns messages into calls on a handler, and answers each. */
final class CommandDecoder implements MessageHandler {
    private static final int VERSION = InstallDecoder.SCHEMA_VERSION;

    private final UnsafeBuffer message = new UnsafeBuffer(0, 0);
    private final EntryDraft entry = new EntryDraft();
    private final RemoveDecoder remove = new RemoveDecoder();
    private final SetNextHopDecoder setNextHop = new SetNextHopDecoder();
    private final RemoveNextHopDecoder removeNextHop = new RemoveNextHopDecoder();
    private final ReadTreeDecoder readTree = new ReadTreeDecoder();
    private final CommandHandler handler;
    private final EventWriter events;
    private final PageWriter page;
    private final OutgoingDraft outgoing = new OutgoingDraft();

    CommandDecoder(CommandHandler handler, EventWriter events) {
        this.handler = handler;
        this.events = events;
        page = new PageWriter(events);
    }

    @Override
    public void onMessage(int type, MutableDirectBuffer buffer, int offset, int length) {
        message.wrap(buffer, offset, length);
        long number = length < Long.BYTES ? 0 : message.getLong(0, ByteOrder.LITTLE_ENDIAN);
        try {
            if (type == ReadTreeDecoder.TEMPLATE_ID) {
                handler.readTree(
                        readTree.wrap(message, 0, ReadTreeDecoder.BLOCK_LENGTH, VERSION)
                                .key(),
                        events);
                events.treeCounts(number);
            } else if (type == ReadTableDecoder.TEMPLATE_ID) {
                long position = new ReadTableDecoder()
                        .wrap(message, 0, ReadTableDecoder.BLOCK_LENGTH, VERSION)
                        .position();
                events.tablePage(number, handler.readTable(position, page));
            } else {
                dispatch(type);
                events.done(number);
            }
        } catch (RefusedException e) {
            events.refused(number, e.reason(), String.valueOf(e.getMessage()));
        } catch (IndexOutOfBoundsException e) {
            events.refused(number, Refusal.INVALID, "a command of type " + type + " is malformed");
        }
    }

    /** Reading past the message's end throws {@link IndexOutOfBoundsException}. */
    private void dispatch(int type) {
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
                handler.setNextHop(setNextHop.id(), setNextHop.port(), checkedMac(setNextHop.mac()));
            }
            case RemoveNextHopDecoder.TEMPLATE_ID ->
                handler.removeNextHop(removeNextHop
                        .wrap(message, 0, RemoveNextHopDecoder.BLOCK_LENGTH, VERSION)
                        .id());
            case SwitchNextHopDecoder.TEMPLATE_ID -> {
                SwitchNextHopDecoder hop =
                        new SwitchNextHopDecoder().wrap(message, 0, SwitchNextHopDecoder.BLOCK_LENGTH, VERSION);
                handler.switchNextHop(hop.id(), hop.toBackup() != 0);
            }
            case SetBfdDecoder.TEMPLATE_ID ->
                handler.setBfd(bfd(new SetBfdDecoder().wrap(message, 0, SetBfdDecoder.BLOCK_LENGTH, VERSION)));
            case RemoveBfdDecoder.TEMPLATE_ID ->
                handler.removeBfd(new RemoveBfdDecoder()
                        .wrap(message, 0, RemoveBfdDecoder.BLOCK_LENGTH, VERSION)
                        .nextHop());
            case SendDecoder.TEMPLATE_ID -> handler.send(outgoing.read(message));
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
                new MacAddress(checkedMac(port.mac())),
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
        if (fields.filter() != 0) {
            filter(match, fields.tree());
        } else if (fields.tree() == 0) {
            handler.removeMatch(match);
        } else if (fields.tree() < 0) {
            handler.setMatch(match, fields.tree());
        } else {
            throw RefusedException.invalid("a match must feed a tree that starts here, not an in-label");
        }
    }

    private void filter(Match match, long verdict) {
        if (!(match instanceof Match.Multicast traffic)) {
            throw RefusedException.invalid("a filter must name a group");
        }
        if (verdict == 0) {
            handler.removeFilter(traffic);
        } else {
            handler.setFilter(traffic, verdict > 0);
        }
    }

    private static BfdSpec bfd(SetBfdDecoder fields) {
        byte[] local = new byte[fields.localLength()];
        fields.getLocal(local, 0, local.length);
        byte[] peer = new byte[fields.peerLength()];
        fields.getPeer(peer, 0, peer.length);
        BfdSpec session = new BfdSpec(
                new NextHopId(fields.nextHop()),
                address(local),
                address(peer),
                new BfdTimers(fields.transmitUs(), fields.receiveUs(), fields.multiplier()));
        if (session.local().getClass() != session.peer().getClass()) {
            throw RefusedException.invalid("a BFD session's addresses must be both IPv4 or both IPv6");
        }
        if (Math.min(fields.transmitUs(), fields.receiveUs()) < Limits.MIN_BFD_INTERVAL_US) {
            throw RefusedException.invalid(
                    "a BFD interval must be at least " + Limits.MIN_BFD_INTERVAL_US / 1000 + " ms");
        }
        if (fields.multiplier() < 1 || fields.multiplier() > 255) {
            throw RefusedException.invalid("a BFD multiplier must be from 1 to 255");
        }
        return session;
    }

    private static long checkedMac(long bits) {
        if (bits >>> 48 != 0) {
            throw RefusedException.invalid("a MAC address has 48 bits");
        }
        return bits;
    }

    private static InetAddress address(byte[] bytes) {
        try {
            return InetAddress.getByAddress(bytes);
        } catch (UnknownHostException e) {
            throw RefusedException.invalid("an address has 4 or 16 bytes, not " + bytes.length);
        }
    }
}
