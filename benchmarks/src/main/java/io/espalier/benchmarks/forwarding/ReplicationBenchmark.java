package io.espalier.benchmarks.forwarding;

import io.espalier.fastpath.forward.Worker;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Receives, looks up, replicates and sends real mbufs. An operation is one packet in, with all its copies. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class ReplicationBenchmark {
    private static final int BURSTS = 256;

    @Param({"64", "1400"})
    public int frameBytes;

    @Param({"1", "4", "16"})
    public int fanOut;

    @Param("true")
    public boolean sharing;

    private InThread running;
    private int polls;

    @Setup
    public void start() throws IOException {
        running = new InThread(Load.of(frameBytes, fanOut).withSharing(sharing));
        // A poll counts one for its burst beside one for each frame.
        running.forwarder().step(2);
        polls = BURSTS * Worker.BURST / (running.forwarder().step(1) - 1);
    }

    @Benchmark
    @OperationsPerInvocation(BURSTS * Worker.BURST)
    public int forward() {
        int work = running.forwarder().step(polls);
        if (work < BURSTS * Worker.BURST) {
            throw new IllegalStateException("the input port gave a short burst, so the score would be wrong");
        }
        return work;
    }

    @TearDown
    public void stop() {
        running.close();
    }
}
