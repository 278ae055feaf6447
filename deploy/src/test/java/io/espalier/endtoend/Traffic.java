package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.lab.probe.Feed;
import io.espalier.lab.probe.Flow;
import io.espalier.lab.probe.Tally;
import java.time.Duration;

/** A feed in a test's lab, and what must hold of it. */
final class Traffic implements AutoCloseable {
    private static final Duration GAP = Duration.ofMillis(2);
    private static final int A_GOOD_RUN = 100;

    private final TestLab lab;
    private final Flow flow;
    private final Feed feed;

    Traffic(TestLab lab, String sender, Flow flow) {
        this.lab = lab;
        this.flow = flow;
        feed = new Feed(lab.lab(), lab.network(), sender, flow, GAP);
    }

    /** Waits until these hosts have had a run of datagrams that were sent after this call. */
    void awaitAt(String... hosts) {
        int later = feed.sent() + A_GOOD_RUN;
        for (String host : hosts) {
            eventually(() ->
                    assertThat(at(host).last()).as("%s has %s", host, at(host)).isGreaterThan(later));
            int run = at(host).first() + A_GOOD_RUN;
            eventually(() ->
                    assertThat(at(host).last()).as("%s has %s", host, at(host)).isGreaterThan(run));
        }
    }

    /** Stops the flow. From its first datagram to the flow's last, each of these hosts must have had each one once. */
    void assertWholeAt(String... hosts) {
        awaitAt(hosts);
        int sent = feed.stop();
        for (String host : hosts) {
            eventually(() ->
                    assertThat(at(host).last()).as("%s has %s", host, at(host)).isEqualTo(sent));
            assertEachOnce(host, at(host));
        }
    }

    /** Along these nodes, each link must have carried an unbroken run of datagrams, each of them once. */
    void assertOneCopyAlong(String... nodes) {
        for (int i = 1; i < nodes.length; i++) {
            assertEachOnce(nodes[i - 1] + "-" + nodes[i], on(nodes[i - 1], nodes[i]));
        }
    }

    Tally at(String host) {
        return feed.at(host);
    }

    /** What has arrived at one node over its link with another. */
    Tally on(String from, String to) {
        return lab.tap().copies(flow, lab.network().farEnd(from, to).stream().toList());
    }

    int sent() {
        return feed.sent();
    }

    @Override
    public void close() {
        feed.close();
    }

    private static void assertEachOnce(String place, Tally tally) {
        assertThat(tally.toString()).as(place).endsWith(" 0 lost, 0 doubled");
        assertThat(tally.count()).as(place).isPositive();
    }
}
