package io.espalier.benchmarks.resilience;

import io.espalier.lab.network.Patience;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;

/**
 * Processes that end beneath a tree with link protection, and that {@code espalier run} starts again. One unbroken flow
 * to east spans all the restarts, so a loss that comes long after its cause is counted too.
 */
public final class Restarts implements AutoCloseable {
    /** The ingress, the branch and a leaf. */
    public static final List<String> ROLES = List.of("head", "branch", "east");

    private static final int LONGEST_DELAY_MS = 40;

    private final Testbed testbed;
    private final Random random;
    private final Audience audience;
    /** Each is counted when asked, since a datagram that the backup has overtaken may yet arrive. */
    private final List<IntSupplier> lostToCuts = new ArrayList<>();

    /** What else is going on when control is killed. */
    public enum Moment {
        AT_REST,
        DURING_A_GRAFT,
        DURING_A_REPAIR
    }

    public Restarts(Testbed testbed, Duration gap, long seed) {
        this.testbed = testbed;
        this.random = new Random(seed);
        this.audience = new Audience(testbed, List.of("east"), gap);
    }

    /** Kills control with SIGKILL, and fails if a label is not the same afterwards. */
    public void killControl(String router, Moment moment) {
        ProcessHandle control = testbed.process(router, "control");
        List<String> labels = labelsAtRest();
        begin(moment);
        Patience.pause(Duration.ofMillis(random.nextInt(LONGEST_DELAY_MS)));
        control.destroyForcibly();
        awaitRecovery(router, control, labels);
        if (moment == Moment.DURING_A_REPAIR) {
            testbed.mend();
        }
        testbed.awaitSettled();
    }

    /** Ends control with SIGTERM, as a service manager does. */
    public void restartControl(String router) {
        ProcessHandle control = testbed.process(router, "control");
        List<String> labels = labelsAtRest();
        control.destroy();
        awaitRecovery(router, control, labels);
        testbed.awaitSettled();
    }

    public void killFastPath(String router) {
        ProcessHandle fastPath = testbed.process(router, "fastpath");
        fastPath.destroyForcibly();
        testbed.awaitSuccessor(router, "fastpath", fastPath);
        audience.awaitTraffic();
        testbed.awaitSettled();
    }

    /** Waits until each router has signalled again, or swept away, all that it inherited. */
    public void awaitRecoveries() {
        ROLES.forEach(testbed::awaitRecovered);
    }

    /** What the restarts have cost, to the end of each recovery. Datagrams that a cut lost before its repair are left out. */
    public Damage finish() {
        awaitRecoveries();
        Damage all = audience.finish();
        return new Damage(all.gap(), lost(), all.doubled());
    }

    int lost() {
        return audience.lost()
                - lostToCuts.stream().mapToInt(IntSupplier::getAsInt).sum();
    }

    int received() {
        return audience.received();
    }

    @Override
    public void close() {
        audience.close();
    }

    private List<String> labelsAtRest() {
        AtomicReference<List<String>> labels = new AtomicReference<>(List.of());
        // A restarted router may tell of a repair only after the tree has seemed settled, which starts a second LSP.
        Testbed.await(
                () -> "branch and east should have a label each, but there are " + labels,
                () -> labels.updateAndGet(old -> testbed.labels()).size()
                        == 2 * testbed.plan().trees());
        return labels.get();
    }

    private void begin(Moment moment) {
        if (moment == Moment.DURING_A_GRAFT) {
            testbed.signal(testbed.plan().withLeaves(List.of("east")));
            testbed.configure(testbed.plan().withLeaves(Testbed.LEAVES));
        } else if (moment == Moment.DURING_A_REPAIR) {
            IntSupplier before = audience.lostBeforeNow();
            (random.nextBoolean() ? testbed.cable("head", "branch") : testbed.cable("branch", "east")).cut();
            audience.awaitNext();
            IntSupplier after = audience.lostBeforeNow();
            lostToCuts.add(() -> after.getAsInt() - before.getAsInt());
        }
    }

    private void awaitRecovery(String router, ProcessHandle ended, List<String> labels) {
        testbed.awaitSuccessor(router, "control", ended);
        testbed.awaitLeavesUp();
        // During a repair the ingress starts a second LSP, which has labels of its own.
        Testbed.await(
                () -> "the labels were " + labels + " and are " + testbed.labels(),
                () -> testbed.labels().containsAll(labels));
        audience.awaitTraffic();
    }
}
