package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.Flowspec;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.SenderTspec;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspStatus;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What other products send and need. A router's messages are rewritten on the wire to be like theirs. */
class InteropTest extends Scenario {
    @BeforeEach
    void aBranch() {
        given("A-B-C B-D");
    }

    @Test
    void aPathGoesToItsLeafWithRouterAlertAndHasAllThatSomeRoutersInsistOn() {
        signal(tv("C"));
        Sent path = last("B", "C", MessageType.PATH);
        assertThat(List.of(path.datagram().source(), path.datagram().destination()))
                .isEqualTo(ids("A C"));
        assertThat(path.datagram().routerAlert()).isTrue();
        assertThat(path.get(ExplicitRoute.class).hops()).last().isEqualTo(ExplicitHop.loose(id("C")));
        assertThat(last("C", "B", MessageType.RESV).get(Flowspec.class).service())
                .isEqualTo(Flowspec.CONTROLLED_LOAD);
        assertThat(last("C", "B", MessageType.RESV).get(Label.class).value())
                .isGreaterThanOrEqualTo(Label.FIRST_UNRESERVED);
        wire("B", "C").setUp(false);
        network.quiesce();
        assertThat(List.of(last("B", "A", MessageType.PATH_ERR), last("A", "B", MessageType.PATH_TEAR)))
                .allMatch(sent -> sent.has(SenderTspec.class) && sent.has(Adspec.class));
    }

    @Test
    void aBarePathInAnyOrderIsAcceptedAndMadeWhole() {
        rewrite("A", MessageType.PATH, sent -> {
            List<RsvpObject> objects = new ArrayList<>(
                    sent.without(Adspec.class, SessionAttribute.class, ExplicitRoute.class, RecordRoute.class)
                            .objects());
            Collections.reverse(objects);
            return sent.message().withObjects(objects);
        });
        signal(tv("C D"));
        assertThat(receivers()).isEqualTo("C D");
        assertThat(last("B", "C", MessageType.PATH))
                .matches(path ->
                        path.has(Adspec.class) && path.has(SessionAttribute.class) && path.has(ExplicitRoute.class));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 0xFFFF})
    void aPathAddressedToTheRouterItselfIsAcceptedWhateverItsIds(int opaque) {
        withoutRefreshReduction();
        signal(tv("C"));
        Sent model = last("A", "B", MessageType.PATH);
        at("A").stop();
        Sender.P2mp sender = new Sender.P2mp(id("A"), opaque, IpAddress.ipv4(opaque), opaque);
        inject("A", "B", model.replacing(SenderTemplate.class, template -> new SenderTemplate(sender)));
        assertThat(last("B", "A", MessageType.RESV).sender()).isEqualTo(sender);
    }

    @Test
    void twoTunnelsOfOneRouterNeverHaveTheSameLspId() {
        signal(tv("C"));
        signal(tunnel("other", 2, "C"));
        assertThat(at("C").lsps()).extracting(LspStatus::lspId).hasSize(2).doesNotHaveDuplicates();
    }

    @Test
    void nullLabelsFromLeavesPopOneCopyAndSwapAnotherEvenToOneNeighbor() {
        network.connect(at("C"), at("E"));
        network.rewrite(sent -> sent.type() != MessageType.RESV
                        || sent.from() == at("B")
                        || sent.leaves().equals(ids("E"))
                ? sent.message()
                : sent.replacing(
                        Label.class,
                        label -> new Label(sent.from() == at("C") ? Label.IMPLICIT_NULL : Label.IPV4_EXPLICIT_NULL)));
        signal(tv("C D E"));
        assertThat(at("B").lsp().branches())
                .extracting(Copy::labels)
                .containsExactlyInAnyOrder(
                        List.of(), List.of(0), List.of(at("C").lsp().inLabel()));
    }

    @Test
    void aReservedLabelIsRefused() {
        rewrite("C", MessageType.RESV, sent -> sent.replacing(Label.class, label -> new Label(7)));
        signal(tv("C D"));
        assertDown("C", RsvpError.UNACCEPTABLE_LABEL, "B");
        assertThat(last("B", "C", MessageType.RESV_ERR).error()).isEqualTo(RsvpError.UNACCEPTABLE_LABEL);
    }

    @ParameterizedTest(name = "class {0}")
    @CsvSource({"100, '', false", "140, C, false", "204, C, true"})
    void anUnknownClassIsRejectedDroppedOrPassedOnByItsTopBits(int classNum, String reached, boolean passedOn) {
        rewrite("A", MessageType.PATH, sent -> sent.with(new UnknownObject(classNum, 1, Octets.ofInt(42))));
        signal(tv("C"));
        assertThat(receivers()).isEqualTo(reached);
        assertThat(sent("B", "C", MessageType.PATH).stream().anyMatch(path -> path.has(UnknownObject.class)))
                .isEqualTo(passedOn);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nil", "nli", "inl", "iln", "lni", "lin", "nlil", "il", "nl"})
    void aRecordedRouteIsReadWhateverTheOrderOfNodeInterfaceAndLabel(String order) {
        List<RecordedHop> route = new ArrayList<>();
        for (int router = 1; router <= 3; router++) {
            for (char part : order.toCharArray()) {
                route.add(
                        switch (part) {
                            case 'n' ->
                                new RecordedHop.Address(
                                        IpPrefix.host(IpAddress.ipv4(router)), RecordedHop.Address.NODE_ID);
                            case 'i' ->
                                RecordedHop.address(IpAddress.ipv4(order.contains("n") ? 100 + router : router));
                            default -> RecordedHop.label(1000 + router);
                        });
            }
        }
        assertThat(RecordedRoutes.stops(route))
                .extracting(stop -> stop.address() + "=" + stop.label())
                .containsExactly("0.0.0.1=1001", "0.0.0.2=1002", "0.0.0.3=1003");
    }

    @Test
    void aRouterThatIsLeafAndTransitIsSentOneCopy() {
        signal(tv("B C D"));
        assertThat(copiesOn("A", "B")).isEqualTo(1);
        assertThat(at("B").lsp().role()).isEqualTo(LspStatus.Role.BUD);
        assertHealthy();
    }

    @Test
    void aMalformedDatagramIsCountedAndDropped() {
        signal(tv("C"));
        at("B").tell((engine, nowNs) -> engine.receive(
                new IncomingDatagram("eth0", id("A"), id("B"), 255, ByteBuffer.wrap(new byte[] {0x10, 1, 2})), nowNs));
        inject("A", "B", last("A", "B", MessageType.PATH).without(SenderTspec.class));
        assertThat(at("B").count(Counter.DROPPED_MALFORMED)).isEqualTo(2);
        assertHealthy();
    }

    /** Each object of each message is in turn left out, and each message is sent as every other type and both ways. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noOddMessageMakesTwoRoutersAnswerEachOtherWithoutEnd(boolean refreshReduction) {
        network.wires().forEach(wire -> wire.set(port -> port.refreshReduction(refreshReduction)));
        network.set(options -> options.leafConfirm(true).leafNotify(true).packLeaves(true));
        signal(tv("C D", Tunnel.Option.NOTIFY));
        wire("B", "D").setUp(false);
        pass(1);
        wire("B", "D").setUp(true);
        pass(10);
        Map<List<Object>, Sent> models = new LinkedHashMap<>();
        network.capture().forEach(sent -> models.put(List.of(sent.from(), sent.to(), sent.type()), sent));
        for (Sent model : models.values()) {
            List<RsvpMessage> odd = new ArrayList<>();
            model.message().objects().forEach(object -> odd.add(model.without(object.getClass())));
            Arrays.stream(MessageType.values())
                    .forEach(type -> odd.add(new RsvpMessage(
                            type, model.message().flags(), 255, model.message().objects())));
            for (RsvpMessage message : odd) {
                forgetMessages();
                network.inject(model.from(), model.to(), message);
                network.inject(model.to(), model.from(), message);
                network.run(Duration.ofMillis(200));
                assertThat(network.capture()).as("after %s", message).hasSizeLessThan(120);
            }
        }
        pass(400);
        assertHealthy();
    }
}
