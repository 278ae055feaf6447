package io.espalier.bindings.linux;

import static io.espalier.bindings.linux.LinuxCalls.LIBC;

/** Zeroed memory outside the Java heap. A page costs nothing until it is touched. */
public final class Pages implements AutoCloseable {
    private static final int READ_WRITE = 0x3;
    private static final int PRIVATE_ANONYMOUS_NORESERVE = 0x2 | 0x20 | 0x4000;
    private static final int MADV_HUGEPAGE = 14;
    private static final int MADV_NOHUGEPAGE = 15;
    private static final long HUGE_PAGE = 2 << 20;

    private final long mapping;
    private final long length;
    private final long address;

    private Pages(long bytes, long alignment, int advice) {
        length = bytes + alignment;
        mapping = LIBC.mmap(0, length, READ_WRITE, PRIVATE_ANONYMOUS_NORESERVE, -1, 0, 0);
        if (mapping == -1) {
            throw new OutOfMemoryError("cannot map " + length + " bytes");
        }
        address = (mapping + alignment - 1) & -alignment;
        LIBC.madvise(mapping, length, advice);
    }

    /** In pages of the ordinary size. */
    public static Pages of(long bytes) {
        return new Pages(bytes, 1, MADV_NOHUGEPAGE);
    }

    /** In transparent huge pages where Linux has them: for a large table that packets read. */
    public static Pages huge(long bytes) {
        return new Pages(bytes, HUGE_PAGE, MADV_HUGEPAGE);
    }

    public long address() {
        return address;
    }

    @Override
    public void close() {
        LIBC.munmap(mapping, length);
    }
}
