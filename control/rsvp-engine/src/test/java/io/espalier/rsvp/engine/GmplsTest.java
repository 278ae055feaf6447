package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.LabelSet;
import io.espalier.rsvp.codec.object.Protection;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Wire;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The GMPLS objects on packet links (RFC 3473, RFC 3477). */
class GmplsTest extends Scenario {
    @BeforeEach
    void aLine() {
        given("A-B-C");
    }

    @Test
    void aGeneralizedRequestIsAnsweredWithGeneralizedLabels() {
        signal(tv("C", Tunnel.Option.GENERALIZED_LABELS));
        assertThat(sent(MessageType.RESV))
                .isNotEmpty()
                .allMatch(resv -> resv.get(Label.class).generalized());
        assertHealthy();
    }

    @ParameterizedTest(name = "encoding {0}, switching {1}")
    @CsvSource({"8, 150, 12", "1, 51, 12", "2, 1, 14"})
    void whatIsNotPacketSwitchingIsRefused(int encoding, int switching, int errorValue) {
        rewrite(
                "A",
                MessageType.PATH,
                sent -> sent.replacing(
                        LabelRequest.class, request -> new LabelRequest.Generalized(encoding, switching, 0x0800)));
        signal(tv("C"));
        assertDown("C", new RsvpError(24, errorValue), "B");
    }

    @Test
    void aLabelIsChosenFromTheLabelSetWhichGoesNoFurther() {
        rewrite(
                "A",
                MessageType.PATH,
                sent -> sent.with(
                        new LabelSet(LabelSet.INCLUSIVE_RANGE, 2, List.of(100, 103)),
                        new LabelSet(LabelSet.EXCLUSIVE_RANGE, 2, List.of(0, 101)),
                        new LabelSet(LabelSet.EXCLUSIVE_LIST, 2, List.of(103))));
        signal(tv("C"));
        assertThat(at("B").lsp().inLabel()).isEqualTo(102);
        assertThat(last("B", "C", MessageType.PATH).has(LabelSet.class)).isFalse();
        signal(tunnel("second", 2, "C"));
        assertThat(last("B", "A", MessageType.PATH_ERR).error()).isEqualTo(RsvpError.BAD_LABEL_SET);
    }

    @Test
    void aLinkThatMustBeProtectedIsRefused() {
        rewrite("A", MessageType.PATH, sent -> sent.with(new Protection(false, 0x10)));
        signal(tv("C"));
        assertDown("C", RsvpError.UNSUPPORTED_LINK_PROTECTION, "B");
    }

    @Test
    void anUnnumberedHopPicksOneOfTwoParallelLinksAndIsNamedInAnIfIdHop() {
        wire("B", "C").unnumbered(1, 11);
        Wire second = network.connect(at("B"), at("C")).unnumbered(2, 12);
        signal(Tunnel.builder("tv", 1)
                .leaves(List.of(new Leaf(id("C"), List.of(Hop.strict(id("B")), new Hop.Unnumbered(id("C"), 12))))));
        assertThat(at("B").lsp().branches().get(0).interfaceName())
                .isEqualTo(second.ports().get(0).name());
        assertThat(UnnumberedInterface.among(
                        last("B", "C", MessageType.PATH).get(RsvpHop.class).interfaceId()))
                .contains(new UnnumberedInterface(id("B"), 2));
        pass(200);
        assertHealthy();
    }

    @Test
    void anIfIdHopThatNamesAnotherInterfaceIsRefused() {
        wire("B", "C").unnumbered(1, 11);
        port("C", "B").set(port -> port.unnumbered(new RsvpInterface.Unnumbered(11, id("B"), 5)));
        signal(tv("C"));
        assertDown("C", RsvpError.UNKNOWN_INTERFACE_INDEX, "C");
    }
}
