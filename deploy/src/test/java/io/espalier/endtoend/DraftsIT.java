package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The three kinds of signalling in one network, in which two routers speak only RFC 3209. */
class DraftsIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of(TestLab.example("drafts"));

    private static final String TV = "232.1.1.1";
    private static final String NEWS = "232.1.1.2";
    private static final String SPORT = "232.1.1.3";

    @Test
    void eachKindDeliversOneCopyToEveryLeaf() {
        awaitAllUp();
        Traffic tv = lab.send("camera", TV, 200);
        Traffic news = lab.send("camera", NEWS, 200);
        Traffic sport = lab.send("camera", SPORT, 200);

        tv.assertWholeAt("screen1", "screen2");
        news.assertWholeAt("screen1", "screen2");
        sport.assertWholeAt("screen1", "screen2", "screen3");
        tv.assertOneCopyAlong("head", "fork", "east");
        news.assertOneCopyAlong("head", "fork", "east");
        sport.assertOneCopyAlong("head", "older", "fork", "oldest");
        assertThat(lab.lsps("older", "sport"))
                .singleElement()
                .satisfies(lsp -> assertThat(lsp.path("tunnel-id").asInt()).isEqualTo(3));
        assertThat(List.of(
                        signalling("fork", "tv"),
                        signalling("fork", "news"),
                        signalling("fork", "sport"),
                        signalling("older", "sport")))
                .containsExactly("rfc4875", "tree-ero", "associated-p2p", "rfc3209");
    }

    @Test
    void aPruneCostsTheOtherLeavesNothingEvenWhereItEndsTheTrunk() {
        awaitAllUp();
        Traffic news = lab.send("camera", NEWS, 200);
        Traffic sport = lab.send("camera", SPORT, 200);
        news.awaitAt("screen1", "screen2");
        sport.awaitAt("screen1", "screen2", "screen3");

        lab.configure("head", """
                tunnels:
                  - name: news
                    p2mp-id: 2
                    signalling: tree-ero
                    traffic: [{interface: to-camera, group: 232.1.1.2}]
                    leaves: [{to: fork}]
                  - name: sport
                    p2mp-id: 3
                    signalling: associated-p2p
                    traffic: [{interface: to-camera, group: 232.1.1.3}]
                    leaves:
                      - {to: fork, path: [older, fork]}
                      - {to: oldest, path: [older, fork, oldest]}
                """);

        lab.awaitNoStateAt("east");
        eventually(() -> assertThat(lab.lsps("older", "sport")).hasSize(1));
        news.assertWholeAt("screen2");
        sport.assertWholeAt("screen2", "screen3");
        sport.assertOneCopyAlong("head", "older", "fork");
        assertThat(lab.wire("older", "fork").field("rsvp.msg == 1", "rsvp.association.type"))
                .as("the associations that the plain router passed on")
                .contains("61443,2");
    }

    /** As after a failure, when it is the first leaf to be tried again. */
    @Test
    void aLeafWithoutTheDraftsIsServedAtTheEndOfTheTrunkToo() {
        String alone = """
                tunnels:
                  - name: sport
                    p2mp-id: 3
                    signalling: associated-p2p
                    traffic: [{interface: to-camera, group: 232.1.1.3}]
                    leaves:
                      - {to: oldest, path: [older, fork, oldest]}
                """;
        lab.configure("head", "{}");
        lab.awaitNoState();
        lab.configure("head", alone);
        lab.awaitUp("head", "sport", "oldest");
        assertThat(lab.lsps("oldest", "sport").get(0).path("ingress").asText()).isEqualTo(lab.address("head"));
        Traffic sport = lab.send("camera", SPORT, 200);
        sport.awaitAt("screen3");

        lab.configure("head", alone + "      - {to: east, path: [older, fork, east]}\n");

        sport.assertWholeAt("screen1", "screen3");
    }

    private static String signalling(String router, String tree) {
        return lab.lsps(router, tree).get(0).path("signalling").asText();
    }

    private static void awaitAllUp() {
        lab.awaitUp("head", "tv", "east", "fork");
        lab.awaitUp("head", "news", "east", "fork");
        lab.awaitUp("head", "sport", "east", "fork", "oldest");
    }
}
