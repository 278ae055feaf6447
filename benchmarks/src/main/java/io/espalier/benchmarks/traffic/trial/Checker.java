package io.espalier.benchmarks.traffic.trial;

import static org.agrona.UnsafeApi.copyMemory;
import static org.agrona.UnsafeApi.getLong;

import io.espalier.benchmarks.traffic.stream.FrameReader;
import io.espalier.benchmarks.traffic.stream.Stamp;
import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.port.LonePort;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Checks what arrives on one branch during one trial. One thread polls it, and any may ask how many have come. */
final class Checker implements AutoCloseable {
    /** In place of a trial, for frames sent from elsewhere: it follows the first that it sees, and takes no times. */
    static final int FOREIGN = -1;

    private static final int BURST = 32;

    /** Receiving gets more turns than sending, so that a backlog here shrinks. */
    private static final int BURSTS_PER_POLL = 4;

    private static final int LONGEST_FRAME = 1 << 16;

    private final String name;
    private final LonePort port;
    private final FrameReader reader;
    private final Ledger ledger;
    private final long limit;
    private final boolean timed;
    private final long missedBefore;
    private final Histogram latency = Latency.newHistogram();
    private final Pages burst = Pages.of((long) BURST * Long.BYTES);
    private final Pages joined = Pages.of(LONGEST_FRAME);

    private int trial;
    private List<Integer> labels = List.of();
    private long damaged;
    private long other;
    private volatile long received;

    /** What frames to expect. Those numbered from the limit on are not of this trial. */
    record Expected(int udpPort, int streams, int trial, long limit) {}

    Checker(String name, LonePort port, Expected expected) {
        this.name = name;
        this.port = port;
        reader = new FrameReader(expected.udpPort());
        ledger = new Ledger(expected.streams());
        limit = expected.limit();
        trial = expected.trial();
        timed = trial != FOREIGN;
        missedBefore = port.missed();
    }

    int poll() {
        long array = burst.address();
        int total = 0;
        for (int turn = 0; turn < BURSTS_PER_POLL && total == turn * BURST; turn++) {
            int count = port.receive(array, BURST);
            if (count > 0) {
                long nowNs = System.nanoTime();
                for (int i = 0; i < count; i++) {
                    check(getLong(array + (long) i * Long.BYTES), nowNs);
                }
                Mbuf.free(array, count);
                received = ledger.distinct();
                total += count;
            }
        }
        return total;
    }

    long received() {
        return received;
    }

    long end() {
        return ledger.end();
    }

    Histogram latency() {
        return latency;
    }

    Branch summary(long frames) {
        return new Branch(
                name,
                labels,
                received,
                frames - received,
                ledger.duplicated(),
                ledger.reordered(),
                damaged,
                port.missed() - missedBefore,
                other,
                Latency.of(latency));
    }

    @Override
    public void close() {
        burst.close();
        joined.close();
    }

    private void check(long mbuf, long nowNs) {
        long stamp = Mbuf.next(mbuf) == 0
                ? reader.findStamp(Mbuf.data(mbuf), Mbuf.dataLength(mbuf))
                : reader.findStamp(joined.address(), join(mbuf));
        if (stamp == FrameReader.DAMAGED) {
            damaged++;
            return;
        }
        if (stamp != FrameReader.OTHER && trial == FOREIGN) {
            trial = Stamp.trial(stamp);
        }
        if (stamp == FrameReader.OTHER || Stamp.trial(stamp) != trial || Stamp.number(stamp) >= limit) {
            other++;
            return;
        }
        if (ledger.distinct() == 0) {
            labels = reader.labels();
        }
        ledger.record(Stamp.number(stamp));
        if (timed) {
            latency.recordValue(Stamp.ageNs(stamp, nowNs));
        }
    }

    private int join(long mbuf) {
        int length = 0;
        for (long segment = mbuf; segment != 0; segment = Mbuf.next(segment)) {
            int bytes = Math.min(Mbuf.dataLength(segment), LONGEST_FRAME - length);
            copyMemory(Mbuf.data(segment), joined.address() + length, bytes);
            length += bytes;
        }
        return length;
    }
}
