package io.espalier.benchmarks.signalling;

import io.espalier.bindings.socket.KernelException;
import io.espalier.bindings.socket.Sleeper;
import io.espalier.rsvp.codec.EncodedMessage;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All the router's neighbours, on one thread. The upstream one starts the trees, and the others answer every Path. */
final class Neighbours implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final long LONGEST_SLEEP_NS = Duration.ofMillis(50).toNanos();

    private final Trees trees;
    private final List<Peer> peers;
    private final List<EncodedMessage> paths;
    private final Sleeper sleeper = new Sleeper();
    private final BitSet reserved = new BitSet();
    private final BitSet answered = new BitSet();
    private int reservedCount;
    private long nextRefreshNs = System.nanoTime() + Trees.REFRESH.toNanos();

    Neighbours(Trees trees) throws KernelException {
        this.trees = trees;
        paths = forEachPath(trees::path);
        peers = Stream.concat(Stream.of(trees.upstream()), trees.downstream().stream())
                .toList();
        peers.forEach(peer -> sleeper.watch(peer.fd()));
    }

    /** Returns when a Resv has named every sub-LSP, which the router does once its fast path has the branch. */
    void setUp() throws KernelException {
        sendAll(paths);
        workUntil(() -> reservedCount == Trees.SUB_LSPS);
    }

    void tearDown(BooleanSupplier routerIsEmpty) throws KernelException {
        peers.forEach(Peer::forgetState);
        nextRefreshNs = System.nanoTime() + PATIENCE.toNanos();
        sendAll(forEachPath(trees::pathTear));
        workUntil(() -> peers.stream().allMatch(Peer::isIdle) && routerIsEmpty.getAsBoolean());
        peers.forEach(Peer::forgetState);
        nextRefreshNs = System.nanoTime() + Trees.REFRESH.toNanos();
        answered.clear();
        reserved.clear();
        reservedCount = 0;
    }

    /** Keeps the trees refreshed for a time, and fails unless the router does its part. */
    void hold(Duration time) throws KernelException {
        long before = peers.stream().mapToLong(Peer::refreshedByRouter).sum();
        long endNs = System.nanoTime() + time.toNanos();
        workUntil(() -> System.nanoTime() - endNs >= 0);
        long refreshed = peers.stream().mapToLong(Peer::refreshedByRouter).sum() - before;
        long forgotten = peers.stream().mapToLong(Peer::forgottenByRouter).sum();
        if (forgotten > 0 || refreshed < 2L * Trees.SUB_LSPS / trees.leavesInAPath()) {
            throw new IllegalStateException("the router refreshed " + refreshed + " states and forgot " + forgotten);
        }
    }

    @Override
    public void close() {
        sleeper.close();
        peers.forEach(Peer::close);
    }

    private List<EncodedMessage> forEachPath(IntFunction<RsvpMessage> message) {
        return IntStream.iterate(0, subLsp -> subLsp < Trees.SUB_LSPS, subLsp -> subLsp + trees.leavesInAPath())
                .mapToObj(message)
                .map(EncodedMessage::of)
                .toList();
    }

    private void sendAll(List<EncodedMessage> messages) throws KernelException {
        for (EncodedMessage message : messages) {
            workUntil(trees.upstream()::hasWindow);
            trees.upstream().send(message);
        }
    }

    private void workUntil(BooleanSupplier done) throws KernelException {
        long startNs = System.nanoTime();
        while (!done.getAsBoolean()) {
            long nowNs = System.nanoTime();
            if (nowNs - startNs > PATIENCE.toNanos()) {
                throw new IllegalStateException("the router stalled, with " + reservedCount + " sub-LSPs reserved");
            }
            if (nowNs - nextRefreshNs >= 0) {
                nextRefreshNs = nowNs + Trees.REFRESH.toNanos();
                for (Peer peer : peers) {
                    peer.refresh();
                }
            }
            int read = 0;
            for (Peer peer : peers) {
                read += peer.work(message -> onMessage(peer, message), nowNs);
            }
            if (read == 0) {
                sleeper.sleep(LONGEST_SLEEP_NS);
            }
        }
    }

    private void onMessage(Peer at, RsvpMessage message) {
        if (message.type() == MessageType.PATH) {
            // A second Resv for a repeated Path would outdate the ID of the first, which summaries still name.
            int number = Trees.numberOf(message, message.first(S2lSubLsp.class).orElseThrow());
            if (!answered.get(number)) {
                answered.set(number);
                at.send(EncodedMessage.of(Trees.resv(at, message)));
            }
        } else if (message.type() == MessageType.RESV) {
            for (S2lSubLsp leaf : message.all(S2lSubLsp.class)) {
                int number = Trees.numberOf(message, leaf);
                reservedCount += reserved.get(number) ? 0 : 1;
                reserved.set(number);
            }
        } else if (message.type() == MessageType.PATH_ERR) {
            throw new IllegalStateException("the router refused a leaf: " + message.all(ErrorSpec.class));
        }
    }
}
