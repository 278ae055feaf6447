package io.espalier.benchmarks.forwarding;

import static org.agrona.UnsafeApi.getLong;

import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.Trees;
import java.io.IOException;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Finds a label's entry and reads its first branch, for labels in a random order. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class LookUpBenchmark {
    private static final int ORDER_LENGTH = 1 << 20;

    @Param({"1024", "100000"})
    public int labels;

    private InThread running;
    private Trees trees;
    private int[] order;
    private int next;

    @Setup
    public void start() throws IOException {
        Load load = Load.of(64, 4).withLabels(labels);
        running = new InThread(load);
        trees = running.forwarder().trees();
        int[] installed = load.inLabels(0);
        order = new Random(1)
                .ints(ORDER_LENGTH, 0, labels)
                .map(i -> installed[i])
                .toArray();
    }

    @Benchmark
    public long lookUp() {
        return getLong(Entry.branchAddress(trees.find(order[next++ & (ORDER_LENGTH - 1)]), 0));
    }

    @TearDown
    public void stop() {
        running.close();
    }
}
