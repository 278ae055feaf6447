package io.espalier.benchmarks.resilience;

import io.espalier.lab.network.Cable;
import io.espalier.lab.network.Patience;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Links and routers that fail beneath protected trees. Each failure lasts until {@link #mend}. */
public final class Repairs {
    private final Testbed testbed;
    private final Duration gap;

    /** @param gap the time between datagrams, which is the resolution of the result */
    public Repairs(Testbed testbed, Duration gap) {
        this.testbed = testbed;
        this.gap = gap;
    }

    public Damage cutLink(String router, String neighbor) {
        return watch(testbed.cable(router, neighbor)::cut);
    }

    public Damage silenceLink(String router, String neighbor) {
        return watch(testbed.cable(router, neighbor)::silence);
    }

    /** The router branch loses every link, as when its power fails. */
    public Damage loseRouter() {
        List<Cable> cables = Stream.of("head", "east", "west", "spare")
                .map(neighbor -> testbed.cable(neighbor, "branch"))
                .toList();
        return watch(() -> cables.forEach(Cable::cut));
    }

    /** Leaves things as they are for some refresh periods. State that nobody refreshes lasts for little more than five. */
    public Damage outlive(int refreshPeriods) {
        return watch(() -> {
            Patience.pause(testbed.plan().refresh().multipliedBy(refreshPeriods));
            testbed.awaitLeavesUp();
        });
    }

    /** Mends what failed, and watches the trees return to it. */
    public Damage mend() {
        return watch(() -> {
            testbed.mend();
            testbed.awaitSettled();
        });
    }

    private Damage watch(Runnable event) {
        try (Audience audience = new Audience(testbed, Testbed.LEAVES, gap)) {
            event.run();
            return audience.finish();
        }
    }
}
