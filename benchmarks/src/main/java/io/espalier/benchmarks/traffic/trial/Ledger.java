package io.espalier.benchmarks.traffic.trial;

import java.util.Arrays;

/** Which numbers one branch has delivered. It remembers a window behind the highest, so its size is fixed. */
final class Ledger {
    static final int WINDOW = 1 << 22;

    private static final int WORDS = WINDOW / Long.SIZE;

    private final long[] seen = new long[WORDS];

    /** One more than each stream's highest number. Streams may overtake each other, since RSS can part them. */
    private final long[] streamEnds;

    private long newestWord;
    private long distinct;
    private long duplicated;
    private long reordered;

    Ledger(int streams) {
        streamEnds = new long[streams];
    }

    void record(long number) {
        long word = number / Long.SIZE;
        if (word <= newestWord - WORDS) {
            // Too late to tell from a duplicate, so it also stays lost.
            reordered++;
            return;
        }
        if (word > newestWord) {
            for (long fresh = Math.max(newestWord + 1, word - WORDS + 1); fresh <= word; fresh++) {
                seen[slot(fresh)] = 0;
            }
            newestWord = word;
        }
        long bit = 1L << number;
        if ((seen[slot(word)] & bit) != 0) {
            duplicated++;
            return;
        }
        seen[slot(word)] |= bit;
        distinct++;
        int stream = streamEnds.length == 1 ? 0 : (int) (number % streamEnds.length);
        if (number < streamEnds[stream]) {
            reordered++;
        } else {
            streamEnds[stream] = number + 1;
        }
    }

    /** One more than the highest number. */
    long end() {
        return Arrays.stream(streamEnds).max().orElse(0);
    }

    long distinct() {
        return distinct;
    }

    long duplicated() {
        return duplicated;
    }

    /** The frames that came after a later one of their stream (RFC 4737 §3). */
    long reordered() {
        return reordered;
    }

    private static int slot(long word) {
        return (int) word & (WORDS - 1);
    }
}
