package io.espalier.shm;

import io.espalier.shm.command.Command;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.event.BfdDiagnostic;
import io.espalier.shm.event.BfdState;
import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import io.espalier.shm.wire.BfdStatusDecoder;
import io.espalier.shm.wire.DoneDecoder;
import io.espalier.shm.wire.EchoRequestDecoder;
import io.espalier.shm.wire.InstallDecoder;
import io.espalier.shm.wire.NextHopSwitchedDecoder;
import io.espalier.shm.wire.PortStatusDecoder;
import io.espalier.shm.wire.RefusedDecoder;
import io.espalier.shm.wire.SetNextHopDecoder;
import io.espalier.shm.wire.TablePageDecoder;
import io.espalier.shm.wire.TreeCountsDecoder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;

/** Turns messages into events. */
@SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
final class EventDecoder implements MessageHandler {
    private static final int VERSION = DoneDecoder.SCHEMA_VERSION;

    private final LongFunction<String> portNames;
    private final Consumer<Event> events;
    private final UnsafeBuffer received = new UnsafeBuffer(0, 0);
    private final EntryDraft entry = new EntryDraft();
    private final List<Command> page = new ArrayList<>();

    EventDecoder(LongFunction<String> portNames, Consumer<Event> events) {
        this.portNames = portNames;
        this.events = events;
    }

    /** Forgets a page that an earlier fast path left unfinished. */
    void reset() {
        page.clear();
    }

    @Override
    public void onMessage(int type, MutableDirectBuffer buffer, int offset, int length) {
        received.wrap(buffer, offset, length);
        if (type == InstallDecoder.TEMPLATE_ID) {
            entry.read(received);
            page.add(entry.toCommand(portNames));
        } else if (type == SetNextHopDecoder.TEMPLATE_ID) {
            SetNextHopDecoder hop = new SetNextHopDecoder().wrap(received, 0, SetNextHopDecoder.BLOCK_LENGTH, VERSION);
            page.add(new Command.SetNextHop(
                    new NextHopId(hop.id()), portNames.apply(hop.port()), new MacAddress(hop.mac())));
        } else {
            events.accept(decode(type, received, 0));
        }
    }

    private Event decode(int type, DirectBuffer buffer, int offset) {
        return switch (type) {
            case DoneDecoder.TEMPLATE_ID ->
                new Event.Done(new DoneDecoder()
                        .wrap(buffer, offset, DoneDecoder.BLOCK_LENGTH, VERSION)
                        .number());
            case RefusedDecoder.TEMPLATE_ID ->
                refused(new RefusedDecoder().wrap(buffer, offset, RefusedDecoder.BLOCK_LENGTH, VERSION));
            case PortStatusDecoder.TEMPLATE_ID ->
                portStatus(new PortStatusDecoder().wrap(buffer, offset, PortStatusDecoder.BLOCK_LENGTH, VERSION));
            case TreeCountsDecoder.TEMPLATE_ID ->
                treeCounts(new TreeCountsDecoder().wrap(buffer, offset, TreeCountsDecoder.BLOCK_LENGTH, VERSION));
            case EchoRequestDecoder.TEMPLATE_ID ->
                echoRequest(new EchoRequestDecoder().wrap(buffer, offset, EchoRequestDecoder.BLOCK_LENGTH, VERSION));
            case NextHopSwitchedDecoder.TEMPLATE_ID ->
                switched(new NextHopSwitchedDecoder()
                        .wrap(buffer, offset, NextHopSwitchedDecoder.BLOCK_LENGTH, VERSION));
            case BfdStatusDecoder.TEMPLATE_ID ->
                bfdStatus(new BfdStatusDecoder().wrap(buffer, offset, BfdStatusDecoder.BLOCK_LENGTH, VERSION));
            case TablePageDecoder.TEMPLATE_ID ->
                tablePage(new TablePageDecoder().wrap(buffer, offset, TablePageDecoder.BLOCK_LENGTH, VERSION));
            default -> throw new IllegalStateException("the fast path sent an event of unknown type " + type);
        };
    }

    private static Event refused(RefusedDecoder message) {
        return new Event.Refused(message.number(), Refusal.values()[message.reason()], message.sentence());
    }

    private static Event portStatus(PortStatusDecoder message) {
        return new Event.PortStatus(
                message.name(),
                new MacAddress(message.mac()),
                message.up() != 0,
                message.megabitsPerSecond(),
                message.driver(),
                message.sharing() != 0);
    }

    private static Event treeCounts(TreeCountsDecoder message) {
        List<Event.BranchCounts> branches = new ArrayList<>();
        for (TreeCountsDecoder.BranchesDecoder branch : message.branches()) {
            branches.add(new Event.BranchCounts(branch.packets(), branch.bytes(), branch.drops()));
        }
        return new Event.TreeCounts(message.number(), message.packets(), message.bytes(), message.policed(), branches);
    }

    private static Event echoRequest(EchoRequestDecoder message) {
        String port = message.port();
        byte[] frame = new byte[message.frameLength()];
        message.getFrame(frame, 0, frame.length);
        return new Event.EchoRequest(port, ByteBuffer.wrap(frame).asReadOnlyBuffer());
    }

    private static Event switched(NextHopSwitchedDecoder message) {
        return new Event.NextHopSwitched(new NextHopId(message.id()), message.onBackup() != 0);
    }

    private static Event bfdStatus(BfdStatusDecoder message) {
        return new Event.BfdStatus(
                new NextHopId(message.nextHop()),
                BfdState.values()[message.state()],
                BfdDiagnostic.values()[message.diagnostic()],
                message.lost() != 0,
                message.losses(),
                message.detectionUs());
    }

    private Event tablePage(TablePageDecoder message) {
        Event event = new Event.TablePage(message.number(), page, message.nextPosition());
        reset();
        return event;
    }
}
