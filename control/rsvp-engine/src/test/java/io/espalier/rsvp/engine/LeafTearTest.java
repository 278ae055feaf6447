package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.MessageId;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** draft-raggarwa-mpls-rsvp-te-p2mp-00 §9. */
class LeafTearTest extends DraftScenario {
    @BeforeEach
    void threeLeavesInOneSubGroup() {
        given("A-B-C-D C-E C-F");
        packLeaves();
    }

    @Test
    void aPruneIsAPathTearThatListsOnlyItsLeaves() {
        pruneD();
        assertThat(last("A", "B", MessageType.PATH_TEAR).leaves()).isEqualTo(ids("D"));
        assertThat(last("B", "C", MessageType.PATH_TEAR).leaves()).isEqualTo(ids("D"));
        assertThat(sent(MessageType.PATH)).isEmpty();
        pass(400);
        assertThat(receivers()).isEqualTo("E F");
    }

    @Test
    void aRouterWithoutTheDraftsIsSentThePathInstead() {
        at("B").set(options -> options.drafts(false));
        pruneD();
        assertThat(sent("A", "B", MessageType.PATH_TEAR)).isEmpty();
        assertThat(last("A", "B", MessageType.PATH).leaves()).isEqualTo(ids("E F"));
    }

    @Test
    void theNextRefreshMakesUpForALostPathTear() {
        lose("A", MessageType.PATH_TEAR);
        pruneD();
        pass(46);
        assertThat(receivers()).isEqualTo("E F");
    }

    @Test
    void withoutTheDraftsSuchAPathTearRemovesTheWholeSubGroup() {
        pruneD();
        RsvpMessage tear = last("A", "B", MessageType.PATH_TEAR).without(MessageId.class);
        guard("");
        at("B").set(options -> options.drafts(false));
        inject("A", "B", tear);
        assertThat(receivers()).isEmpty();
    }

    private void pruneD() {
        signal(tv("D E F"));
        forgetMessages();
        guard("E F");
        signal(tv("E F"));
    }
}
