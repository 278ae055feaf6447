package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.putInt;

import org.agrona.BitUtil;
import org.agrona.collections.IntArrayList;

/**
 * Hands out blocks of a range of offsets. Each slab holds blocks of one size, and goes back to the common stock when it
 * is empty, so trees that grow and shrink leave nothing stranded.
 */
final class Slabs {
    static final int SLAB_BYTES = 1 << 16;

    private static final int STEP = 16;
    private static final int STEPPED_BYTES = 256;
    private static final int CLASSES = 49;
    private static final int NONE = 0;

    private final long base;
    private final int[] blockBytes;
    private final int[] blocksInUse;
    private final int[] firstFree;
    private final int[] next;
    private final int[] previous;
    private final int[] withRoom = new int[CLASSES];
    private final IntArrayList stock = new IntArrayList();
    private long bytesInUse;

    /** A free block holds the offset of the next, so the memory at {@code base} is written. Offset zero is never used. */
    Slabs(long base, int slabs) {
        this.base = base;
        blockBytes = new int[slabs];
        blocksInUse = new int[slabs];
        firstFree = new int[slabs];
        next = new int[slabs];
        previous = new int[slabs];
        for (int slab = slabs - 1; slab > NONE; slab--) {
            stock.pushInt(slab);
        }
    }

    /** Returns zero if there is no room. */
    int allocate(int bytes) {
        int size = roundUp(bytes);
        int slab = withRoom[classOf(size)];
        if (slab == NONE) {
            if (stock.isEmpty()) {
                return 0;
            }
            slab = carve(stock.popInt(), size);
        }
        int block = firstFree[slab];
        firstFree[slab] = getInt(base + block);
        blocksInUse[slab]++;
        bytesInUse += size;
        if (firstFree[slab] == 0) {
            unlink(slab);
        }
        return block;
    }

    void free(int block) {
        int slab = block / SLAB_BYTES;
        if (firstFree[slab] == 0) {
            link(slab);
        }
        putInt(base + block, firstFree[slab]);
        firstFree[slab] = block;
        bytesInUse -= blockBytes[slab];
        if (--blocksInUse[slab] == 0) {
            unlink(slab);
            stock.pushInt(slab);
        }
    }

    long bytesInUse() {
        return bytesInUse;
    }

    /** To a multiple of 16 for small blocks, and then to one of four sizes for each doubling. */
    private static int roundUp(int bytes) {
        return BitUtil.align(bytes, bytes <= STEPPED_BYTES ? STEP : Integer.highestOneBit(bytes) / 4);
    }

    private static int classOf(int size) {
        if (size < STEPPED_BYTES) {
            return size / STEP;
        }
        int power = Integer.highestOneBit(size);
        int doublings = Integer.numberOfTrailingZeros(power / STEPPED_BYTES);
        return STEPPED_BYTES / STEP + 4 * doublings + (size - power) / (power / 4);
    }

    private int carve(int slab, int size) {
        blockBytes[slab] = size;
        firstFree[slab] = 0;
        for (int i = SLAB_BYTES / size - 1; i >= 0; i--) {
            int block = slab * SLAB_BYTES + i * size;
            putInt(base + block, firstFree[slab]);
            firstFree[slab] = block;
        }
        link(slab);
        return slab;
    }

    private void link(int slab) {
        int sizeClass = classOf(blockBytes[slab]);
        next[slab] = withRoom[sizeClass];
        previous[slab] = NONE;
        previous[next[slab]] = slab;
        withRoom[sizeClass] = slab;
    }

    private void unlink(int slab) {
        previous[next[slab]] = previous[slab];
        if (previous[slab] == NONE) {
            withRoom[classOf(blockBytes[slab])] = next[slab];
        } else {
            next[previous[slab]] = next[slab];
        }
    }
}
