package io.espalier.bindings.linux;

import static io.espalier.bindings.linux.LinuxCalls.LIBC;

import io.espalier.bindings.socket.KernelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The processors that threads run on. */
public final class Cores {
    private static final int MASK_WORDS = 64;
    private static final int MAX_NODES = 32;

    private Cores() {}

    /** Those that the calling thread may run on. */
    public static BitSet allowed() {
        long[] mask = new long[MASK_WORDS];
        LIBC.sched_getaffinity(0, (long) MASK_WORDS * Long.BYTES, mask);
        return BitSet.valueOf(mask);
    }

    /** Keeps the calling thread on one core. It may be one that isolcpus has left out of {@link #allowed}. */
    public static void pin(int core) throws KernelException {
        long[] mask = new long[core / Long.SIZE + 1];
        mask[core / Long.SIZE] = 1L << (core % Long.SIZE);
        Errno.check(LIBC.sched_setaffinity(0, (long) mask.length * Long.BYTES, mask), "run on core " + core);
    }

    public static boolean exists(int core) {
        return Files.isDirectory(directory(core));
    }

    /** The core's NUMA node. */
    public static int node(int core) {
        return IntStream.range(0, MAX_NODES)
                .filter(node -> Files.exists(directory(core).resolve("node" + node)))
                .findFirst()
                .orElse(0);
    }

    private static Path directory(int core) {
        return Path.of("/sys/devices/system/cpu/cpu" + core);
    }
}
