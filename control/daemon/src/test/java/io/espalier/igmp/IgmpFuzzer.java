package io.espalier.igmp;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.time.Timers;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** No frame makes the parser or the querier throw, every query can be read back, and no state outlives its timers. */
public final class IgmpFuzzer implements Querier.Listener {
    private static final int IP = Wire.ETHERNET_HEADER;

    private final Map<IpAddress, Filter> filters = new HashMap<>();

    private IgmpFuzzer() {}

    public static List<byte[]> seeds() {
        return Samples.all().stream().map(Samples::bytes).toList();
    }

    public static void fuzzerTestOneInput(byte[] input) {
        for (ByteBuffer frame : List.of(ByteBuffer.wrap(input), withChecksums(input))) {
            try {
                Parser.parse(frame).ifPresent(new IgmpFuzzer()::hear);
            } catch (MalformedException expected) {
                // Counted and dropped.
            }
        }
    }

    @Override
    public void send(Message.Query query) {
        try {
            Parser.parse(ByteBuffer.wrap(Frames.of(query, 2))).orElseThrow();
        } catch (MalformedException e) {
            throw new AssertionError("a malformed " + query, e);
        }
    }

    @Override
    public void changed(IpAddress group, Filter before, Filter after) {
        filters.put(group, after);
    }

    @Override
    public void overflowed() {}

    private void hear(Message message) {
        Timers timers = new Timers(0);
        IpAddress address = IpAddress.parse(message.from().isIpv4() ? "192.0.2.200" : "fe80::200");
        Querier.Attachment own = new Querier.Attachment(address, 1280, QuerierSettings.DEFAULT);
        Querier querier = new Querier(own, timers, Quota.forRouter(), this);
        querier.start(own);
        querier.receive(message);
        querier.receive(message);
        while (timers.nextDueNs() <= querier.membershipNs()) {
            timers.advanceTo(timers.nextDueNs());
            timers.expireDue(1);
            if (filters.values().stream().noneMatch(Filter::wantsAny)) {
                return;
            }
        }
        if (filters.values().stream().anyMatch(Filter::wantsAny)) {
            throw new AssertionError("still wanted: " + filters);
        }
    }

    /** Few changes would get past the checksums by themselves. */
    private static ByteBuffer withChecksums(byte[] input) {
        ByteBuffer frame = ByteBuffer.wrap(input.clone());
        if (input.length >= IP + 52 && frame.get(IP) >> 4 == 6) {
            int start = IP + 48 + Byte.toUnsignedInt(frame.get(IP + 41)) * Long.BYTES;
            int end = IP + 40 + Short.toUnsignedInt(frame.getShort(IP + 4));
            // The addresses are the rest of the pseudo-header.
            mend(frame, start, end, 2, Wire.sum(frame.slice(IP + 8, 32), Math.max(0, end - start) + Wire.ICMPV6));
        } else if (input.length >= IP + 20) {
            int start = IP + (frame.get(IP) & 0xF) * Integer.BYTES;
            mend(frame, IP, start, 10, 0);
            mend(frame, start, IP + Short.toUnsignedInt(frame.getShort(IP + 2)), 2, 0);
        }
        return frame;
    }

    private static void mend(ByteBuffer frame, int start, int end, int field, int pseudoHeader) {
        if (start + field + Short.BYTES <= end && end <= frame.limit()) {
            frame.putShort(start + field, (short) 0);
            frame.putShort(start + field, (short) ~Wire.sum(frame.slice(start, end - start), pseudoHeader));
        }
    }
}
