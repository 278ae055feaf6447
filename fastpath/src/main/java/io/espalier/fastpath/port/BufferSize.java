package io.espalier.fastpath.port;

/** The sizes of packet buffer. A frame is always whole in one buffer when it is received. */
public enum BufferSize {
    /** For small copies, and for the headers of copies that share their payload. */
    SMALL(64, 256),
    STANDARD(128, 2048),
    JUMBO(128, 10_240);

    /** Copies are made in whole words, which may read and write this far past a frame's end. */
    private static final int SLACK = 64;

    /** What a frame, and the packet socket's own header before it, add to the MTU. */
    private static final int FRAME_OVERHEAD = 128;

    private final int headroom;
    private final int room;

    BufferSize(int headroom, int room) {
        this.headroom = headroom;
        this.room = room;
    }

    static BufferSize forMtu(int mtu) {
        return mtu + FRAME_OVERHEAD <= STANDARD.room ? STANDARD : JUMBO;
    }

    /** Where in the buffer a copy starts. */
    public int headroom() {
        return headroom;
    }

    public int maxFrame() {
        return room - SLACK;
    }

    int room() {
        return room;
    }
}
