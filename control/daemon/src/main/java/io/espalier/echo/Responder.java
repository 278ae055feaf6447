package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.rsvp.engine.status.Passage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Answers echo requests, at a limited rate and after their jitter. For one thread. */
public final class Responder {
    static final int MOST_PER_SECOND = 100;

    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

    /** With the rate, this bounds the replies that wait. */
    private static final long LONGEST_JITTER_MS = 30_000;

    private static final int NETWORK_CONTROL = 0xC0;
    private static final int REPLY_TTL = 255;

    private record Reply(long dueNs, IpAddress to, ByteBuffer packet) {}

    private final Function<Passage.Identity, List<Passage>> passages;
    private final IntPredicate signalledLabel;
    private final BiPredicate<IpAddress, byte[]> network;
    private final Queue<Reply> waiting = new PriorityQueue<>(Comparator.comparingLong(Reply::dueNs));
    private final Map<EchoCounter, Long> counts = new EnumMap<>(EchoCounter.class);

    /** When the requests admitted so far would have ended, had they come evenly. */
    private long paidUntilNs;

    /** @param network routes a whole IP packet to an address, and says whether it could */
    public Responder(
            Function<Passage.Identity, List<Passage>> passages,
            IntPredicate signalledLabel,
            BiPredicate<IpAddress, byte[]> network) {
        this.passages = passages;
        this.signalledLabel = signalledLabel;
        this.network = network;
    }

    /** Takes a labelled frame that the fast path has set aside. */
    public void receive(String port, ByteBuffer frame, RouterConfig config, long nowNs) {
        add(EchoCounter.ECHO_REQUESTS);
        if (paidUntilNs - nowNs >= SECOND_NS) {
            add(EchoCounter.DROPPED_ECHO_RATE_EXCEEDED);
            return;
        }
        paidUntilNs = Math.max(paidUntilNs, nowNs) + SECOND_NS / MOST_PER_SECOND;
        Arrival.decode(port, frame)
                .ifPresentOrElse(
                        arrival -> answer(arrival, config, nowNs), () -> add(EchoCounter.DROPPED_ECHO_MALFORMED));
    }

    /** Sends the replies that are due, and returns how many. */
    public int poll(long nowNs) {
        int count = 0;
        for (; !waiting.isEmpty() && waiting.element().dueNs() <= nowNs; count++) {
            Reply reply = waiting.remove();
            boolean sent = network.test(reply.to(), reply.packet().array());
            add(sent ? EchoCounter.ECHO_REPLIES : EchoCounter.DROPPED_ECHO_SEND_FAILED);
        }
        return count;
    }

    public long count(EchoCounter counter) {
        return counts.getOrDefault(counter, 0L);
    }

    private void answer(Arrival arrival, RouterConfig config, long nowNs) {
        EchoMessage request = arrival.request();
        boolean byUdp =
                request.replyMode() == EchoMessage.BY_UDP || request.replyMode() == EchoMessage.BY_UDP_WITH_ALERT;
        if (!byUdp || (request.has(EchoMessage.ONLY_IF_TTL_EXPIRED) && !arrival.hasExpired())) {
            return;
        }
        Addresses addresses = new Addresses(config);
        IpAddress self = addresses.own(arrival.packet().source().family()).orElse(null);
        if (self == null) {
            add(EchoCounter.DROPPED_ECHO_SEND_FAILED);
            return;
        }
        Optional<Question> question = Question.of(request);
        Optional<Judge.Verdict> verdict;
        if (question.isEmpty()) {
            verdict = Optional.of(new Judge.Verdict(self, ReturnCode.MALFORMED, 0, List.of()));
        } else if (!question.get().unknown().isEmpty()) {
            Tlv errored = Tlv.holding(Tlv.ERRORED, question.get().unknown());
            verdict = Optional.of(new Judge.Verdict(self, ReturnCode.NOT_UNDERSTOOD, 0, List.of(errored)));
        } else {
            IntPredicate known =
                    signalledLabel.or(label -> config.staticLabels().contains(label));
            verdict = new Judge(addresses, passages, known).judge(arrival, question.get(), self);
        }
        verdict.ifPresent(found -> schedule(arrival, question, found, nowNs));
    }

    private void schedule(Arrival arrival, Optional<Question> question, Judge.Verdict verdict, long nowNs) {
        List<Tlv> tlvs = Stream.concat(
                        verdict.tlvs().stream(), question.stream().flatMap(asked -> asked.echoed().stream()))
                .toList();
        EchoMessage reply = arrival.request().reply(verdict.code(), verdict.depth(), Instant.now(), tlvs);
        UdpPacket asked = arrival.packet();
        byte[] packet = new UdpPacket(
                        verdict.from(), EchoMessage.PORT, asked.source(), asked.sourcePort(), reply.encode())
                .encode(
                        REPLY_TTL,
                        question.flatMap(Question::tos).orElse(NETWORK_CONTROL),
                        reply.replyMode() == EchoMessage.BY_UDP_WITH_ALERT);
        long jitterMs =
                Math.min(LONGEST_JITTER_MS, question.map(Question::jitterMs).orElse(0L));
        long delayNs = ThreadLocalRandom.current().nextLong(TimeUnit.MILLISECONDS.toNanos(jitterMs) + 1);
        waiting.add(new Reply(nowNs + delayNs, asked.source(), ByteBuffer.wrap(packet)));
    }

    private void add(EchoCounter counter) {
        counts.merge(counter, 1L, Long::sum);
    }
}
