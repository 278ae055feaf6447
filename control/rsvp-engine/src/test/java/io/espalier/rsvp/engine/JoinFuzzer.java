package io.espalier.rsvp.engine;

import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.engine.config.JoinPolicy;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.TreeId;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;

/** No Join, Leave or notice makes an ingress or a leaf throw, or lets in a router that is not accepted. */
public final class JoinFuzzer extends Scenario {
    private JoinFuzzer() {
        given("A-B A-C");
        network.set(options -> options.drafts(true).hello(Duration.ZERO));
        signal(tv("").joins(new JoinPolicy(List.of(IpPrefix.host(id("B"))), 1)));
        words("B C")
                .forEach(
                        leaf -> at(leaf).tell((engine, now) -> engine.joins(now).join(tree())));
        pass(0.01);
    }

    public static List<byte[]> seeds() {
        JoinFuzzer story = new JoinFuzzer();
        words("B C")
                .forEach(leaf ->
                        story.at(leaf).tell((engine, now) -> engine.joins(now).leave(story.tree())));
        story.pass(1);
        return story.network.capture().stream()
                .map(Sent::message)
                .filter(message -> message.type().isRouted())
                .distinct()
                .map(RsvpCodec::encode)
                .toList();
    }

    public static void fuzzerTestOneInput(byte[] input) {
        ByteBuffer payload = ByteBuffer.wrap(input.clone());
        if (input.length < Integer.BYTES || input[1] >= 0) {
            return; // The types of RFC 4875 have a target of their own.
        }
        new JoinFuzzer().hear(payload.putShort(2, (short) 0));
    }

    private void hear(ByteBuffer withoutChecksum) {
        for (String pair : List.of("AB", "AC", "BA", "CA")) {
            String from = pair.substring(0, 1);
            String to = pair.substring(1);
            IncomingDatagram datagram =
                    new IncomingDatagram(port(to, from).name(), id(from), id(to), 255, withoutChecksum);
            at(to).tell((engine, now) -> engine.receive(datagram, now));
        }
        pass(1);
        if (receivers().contains("C")) {
            throw new AssertionError("a leaf that is not accepted has joined");
        }
    }

    private TreeId tree() {
        return new TreeId(id("A"), 1, false);
    }
}
