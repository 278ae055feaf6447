package io.espalier.shm;

import io.espalier.shm.command.MacAddress;
import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import io.espalier.shm.wire.DoneDecoder;
import io.espalier.shm.wire.EchoRequestDecoder;
import io.espalier.shm.wire.PortStatusDecoder;
import io.espalier.shm.wire.RefusedDecoder;
import io.espalier.shm.wire.TreeCountsDecoder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;

/** Turns messages into events. */
final class EventDecoder {
    private static final int VERSION = DoneDecoder.SCHEMA_VERSION;

    private EventDecoder() {}

    static Event decode(int type, DirectBuffer buffer, int offset) {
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
            default -> throw new IllegalStateException("the fast path sent an event of unknown type " + type);
        };
    }

    @SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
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
}
