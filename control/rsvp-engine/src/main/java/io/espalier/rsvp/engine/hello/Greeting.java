package io.espalier.rsvp.engine.hello;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Capability;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.codec.object.RestartCap;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.NeighborStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The exchange of Hellos with one address. */
final class Greeting {
    /** RFC 3209 §5.3 has three and a half intervals. Rounds are counted, so that a stall here blames nobody. */
    private static final int ROUNDS_UNTIL_LOST = 4;

    private static final int ROUTED_TTL = 255;
    private static final long LONGEST_RESTART_MS = Duration.ofHours(1).toMillis();

    private final Neighbor neighbor;
    private final int firstInstance;
    private final Restarts restarts;

    /** Whose fate follows from these Hellos: another neighbour, if they come from that one's router address. */
    private Neighbor subject;

    private @Nullable IpAddress greetedAs;
    private @Nullable RestartCap restartCap;
    private int theirInstance;
    private int silentRounds;

    Greeting(Neighbor neighbor, int firstInstance, Restarts restarts) {
        this.neighbor = neighbor;
        this.subject = neighbor;
        this.firstInstance = firstInstance;
        this.restarts = restarts;
    }

    boolean isEstablished() {
        return theirInstance != 0;
    }

    void standFor(Neighbor other) {
        subject = other;
    }

    void round(Duration interval) {
        boolean lost = silentRounds >= ROUNDS_UNTIL_LOST;
        if (!neighbor.isReachable() || !(subject.sharesState() || lost)) {
            silentRounds = lost ? silentRounds : 0;
            return;
        }
        if (isEstablished()) {
            noteSilence(interval);
        }
        greet();
    }

    void greet() {
        send(new Hello(false, ownInstance(), silentRounds > ROUNDS_UNTIL_LOST ? 0 : theirInstance));
    }

    /** The answer comes from the address that was greeted, which may be the router ID. */
    void receive(IpAddress addressedTo, Hello hello, List<RsvpObject> objects) {
        greetedAs = neighbor.node().isLocal(addressedTo) ? addressedTo : null;
        restartCap = Parts.find(objects, RestartCap.class);
        boolean wasSilent = silentRounds > ROUNDS_UNTIL_LOST;
        boolean recovers = restartCap != null && restartCap.recoveryTimeMs() > 0;
        // A router may restart before its first Hello has been heard.
        boolean restarted = theirInstance != hello.sourceInstance()
                && (isEstablished() || (recovers && hello.destinationInstance() == 0));
        theirInstance = hello.sourceInstance();
        silentRounds = 0;
        subject.setHelloState(NeighborStatus.State.UP);
        if (restarted) {
            restarted(Parts.find(objects, Capability.class));
        } else if (wasSilent) {
            // RFC 3473 §9.4: only the messages were lost.
            subject.sustain(2 * neighbor.node().options().refresh().toNanos());
            subject.restateAll();
        }
        if (!hello.ack()) {
            send(new Hello(true, ownInstance(), hello.sourceInstance()));
        }
    }

    private void restarted(@Nullable Capability capability) {
        neighbor.node().count(Counter.NEIGHBOR_RESTARTS);
        long recoveryMs = restartCap == null ? 0 : Math.min(restartCap.recoveryTimeMs(), LONGEST_RESTART_MS);
        boolean wantsPaths = capability != null && capability.has(Capability.WANTS_RECOVERY_PATHS);
        if (recoveryMs == 0 || !restarts.helps(subject, Duration.ofMillis(recoveryMs), wantsPaths)) {
            subject.restateAll();
        }
    }

    private void noteSilence(Duration interval) {
        long silentMs = silentRounds++ * interval.toMillis();
        boolean mayRestart =
                restartCap != null && !neighbor.node().options().restartTime().isZero();
        long patienceMs =
                restartCap != null && mayRestart ? Math.min(restartCap.restartTimeMs(), LONGEST_RESTART_MS) : 0;
        boolean waiting = silentMs < ROUNDS_UNTIL_LOST * interval.toMillis() + patienceMs;
        if (waiting && mayRestart && silentRounds > 1) {
            subject.sustain(2 * interval.toNanos());
        }
        if (silentRounds > ROUNDS_UNTIL_LOST) {
            subject.setHelloState(waiting ? NeighborStatus.State.RESTARTING : NeighborStatus.State.DOWN);
        }
    }

    /** RFC 3209 §5.3: a new instance after each loss tells a neighbour that saw nothing to say everything again. */
    private int ownInstance() {
        return firstInstance + 2 * subject.outages();
    }

    private void send(Hello hello) {
        List<RsvpObject> objects = new ArrayList<>(List.of(hello));
        objects.addAll(restarts.capabilities());
        Link link = neighbor.link();
        int ttl = link != null && link.reaches(neighbor.address()) ? 1 : ROUTED_TTL;
        IpAddress source =
                greetedAs != null && neighbor.node().isLocal(greetedAs) ? greetedAs : neighbor.localAddress();
        subject.transmit(
                new Envelope(source, neighbor.address(), false), new RsvpMessage(MessageType.HELLO, 0, ttl, objects));
    }
}
