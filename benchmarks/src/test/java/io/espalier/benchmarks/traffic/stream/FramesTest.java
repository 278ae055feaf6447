package io.espalier.benchmarks.traffic.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.shm.command.MacAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.agrona.BufferUtil;
import org.junit.jupiter.api.Test;

class FramesTest {
    private static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:01");

    private final ByteBuffer memory = ByteBuffer.allocateDirect(10_000);
    private final long address = BufferUtil.address(memory);
    private final FrameReader reader = new FrameReader(9);

    @Property(tries = 300, seed = "1")
    void whatIsWrittenIsFoundAgain(
            @ForAll boolean ipv4,
            @ForAll @IntRange(max = 2) int vlan,
            @ForAll @Size(max = 4) List<@IntRange(max = 1_000_000) Integer> labels,
            @ForAll @IntRange(max = 9000) int extraBytes,
            @ForAll @IntRange(max = 0xFFFF) int trial,
            @ForAll @LongRange(max = (1L << 48) - 1) long number,
            @ForAll long sentNs) {
        Streams streams = streams(ipv4, vlan, labels);
        byte[] frame = write(streams, streams.smallestFrame() + extraBytes, trial, number, sentNs);

        long stamp = find(frame);

        assertThat(stamp).isPositive();
        assertThat(Stamp.trial(stamp)).isEqualTo(trial);
        assertThat(Stamp.number(stamp)).isEqualTo(number);
        assertThat(Stamp.ageNs(stamp, sentNs + 30_000_000_000L)).isEqualTo(30_000_000_000L);
        assertThat(reader.labels()).hasSameSizeAs(labels);
        if (!labels.isEmpty()) {
            assertThat(reader.labels().get(0)).isEqualTo(labels.get(0) + (int) (number % 3));
        }
    }

    @Test
    void theSmallestEthernetFrameHasRoomForALabelAndAStamp() {
        assertThat(streams(true, 0, List.of(16)).smallestFrame()).isEqualTo(64);
    }

    @Test
    void noFrameWithAChangedPacketIsAccepted() {
        Streams streams = streams(true, 0, List.of(16));
        byte[] frame = write(streams, 101, 1, 2, 3);
        for (int at = streams.ipOffset(); at < frame.length; at++) {
            byte[] changed = frame.clone();
            changed[at] ^= 0x10;

            assertThat(find(changed)).as("byte %d", at).isIn(FrameReader.DAMAGED, FrameReader.OTHER);
        }
    }

    @Test
    void bytesPastTheEndOfAFrameAreNotBelieved() {
        byte[] frame = write(streams(false, 7, List.of(16, 17)), 200, 1, 2, 3);
        for (int length = 0; length < frame.length; length++) {
            assertThat(reader.findStamp(address, length))
                    .as("%d bytes", length)
                    .isEqualTo(length < 14 + 4 + 8 + 40 + 8 + 14 ? FrameReader.OTHER : FrameReader.DAMAGED);
        }
    }

    @Test
    void aWholeFrameUnderALabelIsFound() {
        byte[] inner = write(streams(true, 0, List.of()), 64, 1, 2, 3);
        byte[] outer = write(streams(true, 0, List.of(500)), 64, 0, 0, 0);

        long stamp = find(ByteBuffer.allocate(18 + inner.length)
                .put(outer, 0, 18)
                .put(inner)
                .array());

        assertThat(Stamp.number(stamp)).isEqualTo(2);
        assertThat(reader.labels()).containsExactly(500);
    }

    @Test
    void otherDatagramsToTheSamePortAreNoTestFrames() {
        Streams streams = streams(true, 0, List.of());
        byte[] frame = write(streams, 64, 1, 2, 3);
        Arrays.fill(frame, streams.udpOffset() + Streams.UDP_HEADER, frame.length, (byte) 0);

        assertThat(find(frame)).isEqualTo(FrameReader.OTHER);
    }

    private static Streams streams(boolean ipv4, int vlan, List<Integer> labels) {
        IpAddress source = IpAddress.parse(ipv4 ? "198.18.0.1" : "2001:2::1");
        return new Streams(3, MAC, vlan, labels, source, IpAddress.parse(ipv4 ? "232.1.1.1" : "ff3e::1"), 9);
    }

    private byte[] write(Streams streams, int frameBytes, int trial, long number, long nowNs) {
        try (FrameWriter writer = new FrameWriter(streams, frameBytes, MAC)) {
            writer.write(address, trial, number, nowNs);
            byte[] frame = new byte[writer.length()];
            memory.get(0, frame);
            return frame;
        }
    }

    private long find(byte[] frame) {
        memory.put(0, frame);
        return reader.findStamp(address, frame.length);
    }
}
