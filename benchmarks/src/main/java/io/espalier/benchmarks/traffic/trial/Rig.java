package io.espalier.benchmarks.traffic.trial;

import io.espalier.benchmarks.traffic.stream.Streams;
import io.espalier.shm.command.Device;
import io.espalier.text.Failure;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** A sending port and the branches that should each get one copy, on which trials run one after another. */
public final class Rig implements AutoCloseable {
    private static final long TICK_MS = 20;
    private static final Duration LINK_PATIENCE = Duration.ofSeconds(15);
    private static final Duration STALL_PATIENCE = Duration.ofSeconds(10);

    /** How long to listen for duplicates once nothing is missing. */
    private static final Duration AFTERMATH = Duration.ofMillis(500);

    /** RFC 2544 §23 a. The far end may notice a new link later than this one. */
    private static final Duration SETTLING = Duration.ofSeconds(2);

    private static final Device LOOP = Device.vdev("net_ring_warm_up");
    private static final int WARM_UP_TRIALS = 4;
    private static final Duration WARM_UP_TRIAL = Duration.ofMillis(80);

    private final Setup setup;
    private final Ports ports;
    private final BooleanSupplier stopped;
    private int lastTrial = ThreadLocalRandom.current().nextInt();

    /**
     * How the generator is attached.
     *
     * @param tx null for one that only receives
     * @param patience how long a silence ends the wait for missing frames
     */
    public record Setup(
            @Nullable Device tx, List<Device> rx, List<Integer> cores, int largestFrame, Duration patience) {}

    /** Is told often how a trial stands. */
    public interface Watcher {
        /** Counts as received what the branch with the least has got. */
        void progress(long sent, long received);
    }

    /** Opens the ports and waits for their links. Once {@code stopped} holds, whatever runs ends soon. */
    public Rig(Setup setup, BooleanSupplier stopped) throws IOException, InterruptedException {
        this.setup = setup;
        this.stopped = stopped;
        ports = new Ports(
                Stream.concat(setup.rx().stream(), Stream.ofNullable(setup.tx()))
                        .toList(),
                setup.cores());
        try {
            setup.rx().forEach(device -> ports.open(device, setup.largestFrame(), true));
            if (setup.tx() != null) {
                ports.open(setup.tx(), setup.largestFrame(), false);
            }
            if (!ports.down().isEmpty()) {
                awaitLinks();
                rest(setup.tx() == null ? Duration.ZERO : SETTLING);
            }
        } catch (RuntimeException e) {
            ports.close();
            throw e;
        }
    }

    /** The sending port's speed in bits a second, or zero if it does not tell. */
    public long linkSpeed() {
        return Math.max(0, ports.get(tx()).linkSpeed()) * 1_000_000L;
    }

    /** Has the JIT compiler do its work on a loop inside this process, so that the router sees no frame of it. */
    public void warmUp(Streams streams) throws InterruptedException {
        ports.open(LOOP, setup.largestFrame(), true);
        for (int i = 0; i < WARM_UP_TRIALS; i++) {
            // Both paced and flat out, so that no path is met for the first time in earnest.
            Offer offer = Offer.lasting(WARM_UP_TRIAL, setup.largestFrame(), i % 2 == 0 ? 1e9 : 1e5);
            send(LOOP, List.of(LOOP), streams, offer, Duration.ZERO, (sent, received) -> {});
        }
        ports.close(LOOP);
    }

    public Outcome send(Streams streams, Offer offer, Watcher watcher) throws InterruptedException {
        return send(tx(), setup.rx(), streams, offer, setup.patience(), watcher);
    }

    /**
     * Checks frames that are sent from elsewhere. It waits for the first without limit.
     *
     * @param count how many are sent, or zero to go by the highest number that any branch sees
     */
    public Outcome receive(int udpPort, int streams, long count, Watcher watcher) throws InterruptedException {
        long limit = count > 0 ? count : Long.MAX_VALUE;
        List<Checker> checkers = checkers(setup.rx(), new Checker.Expected(udpPort, streams, Checker.FOREIGN, limit));
        try {
            Crew crew = new Crew(setup.cores(), null, checkers);
            try {
                while (total(checkers) == 0 && !stopped.getAsBoolean()) {
                    tick(crew);
                }
                awaitRest(crew, checkers, limit, setup.patience(), () -> watcher.progress(0, least(checkers)));
            } finally {
                crew.dismiss();
            }
            long end = checkers.stream().mapToLong(Checker::end).max().orElse(0);
            return outcome(Math.max(count, end), null, true, checkers);
        } finally {
            CloseHelper.closeAll(checkers);
        }
    }

    /** Lets the router settle between trials. */
    public void rest(Duration time) throws InterruptedException {
        long startNs = System.nanoTime();
        while (!passed(time, startNs) && !stopped.getAsBoolean()) {
            Thread.sleep(TICK_MS);
        }
    }

    @Override
    public void close() {
        ports.close();
    }

    private Outcome send(Device tx, List<Device> rx, Streams streams, Offer offer, Duration patience, Watcher watcher)
            throws InterruptedException {
        int trial = ++lastTrial & 0xFFFF;
        List<Checker> checkers =
                checkers(rx, new Checker.Expected(streams.udpPort(), streams.count(), trial, offer.count()));
        try (Sender sender = new Sender(ports.get(tx), streams, offer, trial)) {
            Runnable show = () -> watcher.progress(sender.sent(), least(checkers));
            Crew crew = new Crew(setup.cores(), sender, checkers);
            try {
                awaitSender(crew, sender, show);
                awaitRest(crew, checkers, sender.sent(), patience, show);
            } finally {
                crew.dismiss();
            }
            boolean allSent = sender.sent() == offer.count() || stopped.getAsBoolean();
            return outcome(sender.sent(), sender.summary(), allSent, checkers);
        } finally {
            CloseHelper.closeAll(checkers);
        }
    }

    private void awaitSender(Crew crew, Sender sender, Runnable show) throws InterruptedException {
        long sent = 0;
        long movedNs = System.nanoTime();
        while (!sender.isDone()) {
            tick(crew);
            show.run();
            if (sender.sent() != sent) {
                sent = sender.sent();
                movedNs = System.nanoTime();
            } else if (passed(STALL_PATIENCE, movedNs)) {
                throw new Failure(Ports.name(tx()) + " has taken no frame for " + STALL_PATIENCE.toSeconds()
                        + " s, after " + sent + ": check its link, and that the other end is receiving");
            }
            if (stopped.getAsBoolean()) {
                sender.stop();
            }
        }
    }

    /** RFC 2544 §23 d: waits for the frames still on their way. */
    private void awaitRest(Crew crew, List<Checker> checkers, long frames, Duration patience, Runnable show)
            throws InterruptedException {
        long arrived = -1;
        long movedNs = System.nanoTime();
        long unstoppedNs = movedNs;
        do {
            tick(crew);
            show.run();
            if (total(checkers) != arrived) {
                arrived = total(checkers);
                movedNs = System.nanoTime();
            }
            if (!stopped.getAsBoolean()) {
                unstoppedNs = System.nanoTime();
            }
        } while (!passed(patience, movedNs)
                && !(least(checkers) == frames && passed(AFTERMATH, movedNs))
                && !passed(AFTERMATH, unstoppedNs));
    }

    private void awaitLinks() throws InterruptedException {
        long startNs = System.nanoTime();
        for (List<String> down = ports.down(); !down.isEmpty() && !stopped.getAsBoolean(); down = ports.down()) {
            if (passed(LINK_PATIENCE, startNs)) {
                throw new Failure("there is no link on " + String.join(", ", down) + " after "
                        + LINK_PATIENCE.toSeconds() + " s: check the cable, and that the other end is up");
            }
            Thread.sleep(TICK_MS);
        }
    }

    private List<Checker> checkers(List<Device> rx, Checker.Expected expected) {
        return rx.stream()
                .map(device -> new Checker(Ports.name(device), ports.get(device), expected))
                .toList();
    }

    private Device tx() {
        if (setup.tx() == null) {
            throw new IllegalStateException("this rig has no port to send on");
        }
        return setup.tx();
    }

    private static Outcome outcome(
            long frames, Outcome.@Nullable Sending sending, boolean allSent, List<Checker> checkers) {
        Histogram latency = Latency.newHistogram();
        checkers.forEach(checker -> latency.add(checker.latency()));
        List<Branch> branches =
                checkers.stream().map(checker -> checker.summary(frames)).toList();
        return new Outcome(frames, sending, Fault.of(branches, allSent), Latency.of(latency), branches);
    }

    private static void tick(Crew crew) throws InterruptedException {
        Thread.sleep(TICK_MS);
        crew.check();
    }

    private static boolean passed(Duration time, long sinceNs) {
        return System.nanoTime() - sinceNs >= time.toNanos();
    }

    private static long total(List<Checker> checkers) {
        return checkers.stream().mapToLong(Checker::received).sum();
    }

    private static long least(List<Checker> checkers) {
        return checkers.stream().mapToLong(Checker::received).min().orElse(0);
    }
}
