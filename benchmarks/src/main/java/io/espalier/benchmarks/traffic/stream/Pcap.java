package io.espalier.benchmarks.traffic.stream;

import io.espalier.bindings.linux.Pages;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.concurrent.UnsafeBuffer;

/** The classic capture format with times in microseconds, which every generator reads. */
public final class Pcap {
    private static final int MAGIC = 0xA1B2C3D4;
    private static final int SNAPSHOT_BYTES = 65_535;
    private static final int LINK_TYPE_ETHERNET = 1;
    private static final int FILE_HEADER = 24;
    private static final int RECORD_HEADER = 16;
    private static final long MICROSECONDS = 1_000_000;

    private Pcap() {}

    public static long bytes(FrameWriter frames, long count) {
        return FILE_HEADER + count * (RECORD_HEADER + frames.length());
    }

    /** Writes the frames numbered from zero, timed as if sent at this rate. */
    public static void write(Path file, FrameWriter frames, long count, double perSecond) throws IOException {
        int length = frames.length();
        ByteBuffer record = ByteBuffer.allocate(RECORD_HEADER + length).order(ByteOrder.LITTLE_ENDIAN);
        try (Pages memory = Pages.of(length);
                OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            record.putInt(MAGIC).putShort((short) 2).putShort((short) 4).putLong(0);
            out.write(record.putInt(SNAPSHOT_BYTES).putInt(LINK_TYPE_ETHERNET).array(), 0, FILE_HEADER);
            UnsafeBuffer frame = new UnsafeBuffer(memory.address(), length);
            for (long number = 0; number < count; number++) {
                long timeUs = Math.round(number * (MICROSECONDS / perSecond));
                frames.write(memory.address(), 0, number, timeUs * 1000);
                record.clear().putInt((int) (timeUs / MICROSECONDS)).putInt((int) (timeUs % MICROSECONDS));
                frame.getBytes(0, record.putInt(length).putInt(length), length);
                out.write(record.array());
            }
        }
    }
}
