package io.espalier.fastpath.host;

import static org.agrona.UnsafeApi.copyMemory;

import io.espalier.bindings.linux.Pages;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/** A bounded queue of frames, each with its port's index. Many threads may offer, and one may drain. */
public final class FrameQueue implements AutoCloseable {
    private final Pages pages;
    private final RingBuffer ring;

    /** Takes a frame, which is gone when the call returns. */
    public interface Reader {
        void onFrame(int port, long address, int length);
    }

    FrameQueue(int bytes) {
        int length = bytes + RingBufferDescriptor.TRAILER_LENGTH;
        pages = Pages.of(length);
        ring = new ManyToOneRingBuffer(new UnsafeBuffer(pages.address(), length));
    }

    /** Makes what {@link #drain} takes. Make it once, since it allocates. */
    public static MessageHandler handler(Reader reader) {
        return (type, buffer, offset, length) -> reader.onFrame(type - 1, buffer.addressOffset() + offset, length);
    }

    /** Copies the frame in, or returns false if there is no room. */
    public boolean offer(int port, long address, int length) {
        int offset = ring.tryClaim(port + 1, length);
        if (offset < 0) {
            return false;
        }
        copyMemory(address, pages.address() + offset, length);
        ring.commit(offset);
        return true;
    }

    public int drain(MessageHandler handler, int limit) {
        return ring.read(handler, limit);
    }

    boolean isEmpty() {
        return ring.size() == 0;
    }

    /** Whether it is fuller than this fraction. */
    public boolean isOver(int numerator, int denominator) {
        return ring.size() > ring.capacity() / denominator * numerator;
    }

    @Override
    public void close() {
        pages.close();
    }
}
