package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.IPV4;
import static io.espalier.fastpath.Frames.IPV6;
import static io.espalier.fastpath.Frames.PEER;
import static io.espalier.fastpath.Frames.ROUTER;
import static io.espalier.fastpath.Frames.UDP;
import static io.espalier.fastpath.Frames.bfdPacket;
import static io.espalier.fastpath.Frames.ethernet;
import static io.espalier.fastpath.Frames.from;
import static io.espalier.fastpath.Frames.ip;
import static io.espalier.fastpath.Frames.join;
import static io.espalier.fastpath.Frames.udp;
import static io.espalier.fastpath.Orders.bfd;
import static io.espalier.fastpath.Orders.hop;

import io.espalier.fastpath.bfd.Sessions;
import io.espalier.fastpath.frame.Checksums;
import io.espalier.fastpath.host.FrameQueue;
import io.espalier.fastpath.host.HostClass;
import io.espalier.fastpath.host.HostQueues;
import io.espalier.fastpath.table.Grace;
import io.espalier.fastpath.table.Tables;
import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Names;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * No frame makes BFD throw, send what is not a whole control packet, or answer with more than it got. An input is read as
 * one frame, and then as a run of control packets from the peer, each after a byte that says how long it waits.
 */
public final class BfdFuzzer {
    private static final int STEP_BYTES = 25;
    private static final int PAYLOAD = 42;
    private static final Tables TABLES = new Tables(1 << 20, 1, new Grace(1, () -> {}));
    private static final HostQueues QUEUES = new HostQueues();
    private static final Sessions SESSIONS = new Sessions(TABLES.nextHops(), QUEUES, port -> 2, () -> {});
    private static final UnsafeBuffer FRAME = new UnsafeBuffer(ByteBuffer.allocateDirect(1 << 16));
    private static final BfdSpec SPEC = ((Command.SetBfd) bfd("left", "10.0.1.1", "10.0.1.2", 50, 3)).session();

    private static long nowNs;
    private static int discriminator;

    private BfdFuzzer() {}

    public static List<byte[]> seeds() {
        byte[] wait = {1};
        byte[] down = bfdPacket(1, 0, 255);
        return List.of(
                down,
                ethernet(ROUTER, PEER, IPV6, ip("2001:db8::2", "2001:db8::1", 255, UDP, from(down, PAYLOAD - 8))),
                join(
                        wait,
                        from(down, PAYLOAD),
                        wait,
                        from(bfdPacket(3, 1, 255), PAYLOAD),
                        wait,
                        from(bfdPacket(0, 1, 255), PAYLOAD)));
    }

    public static void fuzzerInitialize() {
        TABLES.nextHops().set(hop("left").value(), Names.digest("left"), PEER.bits(), 1);
        TABLES.nextHops().bind(Names.digest("left"), 0);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        SESSIONS.remove(SPEC.nextHop().value());
        SESSIONS.set(SPEC, 1);
        hear(input);
        for (int at = 0; at < input.length; at += STEP_BYTES) {
            nowNs += (input[at] & 0xFF) * 10_000_000L;
            ByteBuffer packet =
                    ByteBuffer.wrap(Arrays.copyOfRange(input, at + 1, Math.min(input.length, at + STEP_BYTES)));
            // The discriminator is random, so 1 stands for it.
            if (packet.limit() >= 12 && packet.getInt(8) == 1) {
                packet.putInt(8, discriminator);
            }
            hear(ethernet(ROUTER, PEER, IPV4, ip("10.0.1.2", "10.0.1.1", 255, UDP, udp(3784, packet.array()))));
        }
    }

    private static void hear(byte[] frame) {
        FRAME.putBytes(0, frame);
        QUEUES.of(HostClass.BFD).offer(0, FRAME.addressOffset(), frame.length);
        SESSIONS.poll(nowNs);
        MessageHandler check = FrameQueue.handler((port, address, length) -> check(new UnsafeBuffer(address, length)));
        if (QUEUES.fromHost().drain(check, 9) + QUEUES.fromHost().drain(check, 9) > 1) {
            throw new AssertionError("one packet got several answers");
        }
    }

    private static void check(UnsafeBuffer frame) {
        discriminator = frame.getInt(PAYLOAD + 4, ByteOrder.BIG_ENDIAN);
        boolean pollAndFinal = (frame.getByte(PAYLOAD + 1) & 0x30) == 0x30;
        if (frame.capacity() != PAYLOAD + 24
                || pollAndFinal
                || discriminator == 0
                || !Checksums.isWholeUdp(frame.addressOffset() + 14, frame.capacity() - 14)) {
            throw new AssertionError("a packet that was sent is malformed");
        }
    }
}
