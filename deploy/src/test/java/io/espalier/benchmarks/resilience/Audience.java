package io.espalier.benchmarks.resilience;

import io.espalier.lab.probe.Feed;
import io.espalier.lab.probe.Flow;
import io.espalier.lab.probe.Tally;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Numbered datagrams on some of the testbed's trees, and the screens that must get them. */
final class Audience implements AutoCloseable {
    private static final int MOST_TREES_WATCHED = 4;
    private static final int PACKET_BYTES = 200;
    private static final int A_GOOD_RUN = 50;

    private final List<Feed> feeds;
    private final List<String> screens;

    /** Watches the first tree, the last, and some evenly between. Returns once the traffic flows. */
    Audience(Testbed testbed, List<String> leaves, Duration gap) {
        int trees = testbed.plan().trees();
        screens = leaves.stream().map(Testbed::screenOf).toList();
        feeds = IntStream.range(0, MOST_TREES_WATCHED)
                .map(i -> 1 + i * (trees - 1) / (MOST_TREES_WATCHED - 1))
                .distinct()
                .mapToObj(tree -> new Feed(
                        testbed.lab(), testbed.network(), "source", new Flow(Plan.group(tree), PACKET_BYTES), gap))
                .toList();
        try {
            awaitTraffic();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Waits until each screen gets datagrams that were sent well after this call. */
    void awaitTraffic() {
        awaitNumbers(feeds.stream().map(feed -> feed.sent() + A_GOOD_RUN).toList());
    }

    /** Waits only until each screen gets a datagram that was sent after this call. */
    void awaitNext() {
        awaitNumbers(feeds.stream().map(feed -> feed.sent() + 2).toList());
    }

    /** Stops the traffic, and tells what has happened to it since it began. */
    Damage finish() {
        awaitTraffic();
        awaitNumbers(feeds.stream().map(Feed::stop).toList());
        List<Tally> tallies = tallies();
        return new Damage(
                tallies.stream()
                        .map(Tally::longestPause)
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                lost(),
                doubled());
    }

    /** How many datagrams are missing so far from among those that have arrived. */
    int lost() {
        return tallies().stream().mapToInt(tally -> tally.lostUpTo(0)).sum();
    }

    /** Marks the latest arrivals. The result tells how many datagrams before them are missing when it is asked. */
    IntSupplier lostBeforeNow() {
        Map<Tally, Integer> marks = tallies().stream().collect(Collectors.toMap(tally -> tally, Tally::last));
        return () -> marks.entrySet().stream()
                .mapToInt(mark -> mark.getKey().lostBefore(mark.getValue()))
                .sum();
    }

    int doubled() {
        return tallies().stream().mapToInt(Tally::doubled).sum();
    }

    int received() {
        return tallies().stream().mapToInt(Tally::count).sum();
    }

    @Override
    public void close() {
        feeds.forEach(Feed::close);
    }

    private List<Tally> tallies() {
        return feeds.stream().flatMap(feed -> screens.stream().map(feed::at)).toList();
    }

    private void awaitNumbers(List<Integer> numbers) {
        for (int i = 0; i < feeds.size(); i++) {
            int number = numbers.get(i);
            for (String screen : screens) {
                Tally tally = feeds.get(i).at(screen);
                Testbed.await(() -> screen + " has " + tally + ", and not " + number, () -> tally.last() >= number);
            }
        }
    }
}
