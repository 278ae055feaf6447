package io.espalier.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.rsvp.engine.config.Leaf;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LeafEditorTest {
    private static final IpAddress NEW = IpAddress.parse("10.255.0.9");
    private static final String ROUTER = """
            router-id: 10.255.0.1  # 🌳 takes two chars
            interfaces: [{name: core0, port: {kernel: eth1}, addresses: [10.0.1.1/30], rsvp: {}}]
            tunnels:
            """;
    private static final String OTHER = "\n  # keep me\n  - {name: other, p2mp-id: 2, leaves: [10.255.0.2]}\n";

    static Stream<String> layouts() {
        String block = "  - name: tv\n    p2mp-id: 1\n";
        return Stream.of(
                "  - {name: tv, p2mp-id: 1}",
                "  - {name: tv, p2mp-id: 1, leaves: [10.255.0.2, {to: 10.255.0.3},]}",
                block + "    bandwidth: 1M # no leaves",
                block + "    leaves:",
                block + "    leaves: []",
                block + "    leaves: [\n      10.255.0.2,  # east\n      10.255.0.3\n    ]",
                block + "    leaves:\n    - 10.255.0.2\n    - 10.255.0.3  # west-end\n    bandwidth: 1M",
                block
                        + "    leaves:\n      - to: 10.255.0.2\n        path:\n          - 10.0.1.2\n      - to: 10.255.0.3");
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void aLeafIsAddedAndEveryLeafRemovedInAnyLayout(String tunnel) {
        SourceText text = new SourceText("router.yaml", ROUTER + tunnel + OTHER);
        List<Leaf> before = leaves(text, 0);

        SourceText grafted = new LeafEditor(text, "tv").graft(NEW, List.of("10.0.1.2", "loose 10.255.0.5"));

        List<Leaf> all = leaves(grafted, 0);
        assertThat(all.subList(0, before.size())).isEqualTo(before);
        assertThat(all.subList(before.size(), all.size()))
                .singleElement()
                .matches(leaf -> leaf.to().equals(NEW) && leaf.path().size() == 2);
        for (Leaf leaf : all) {
            SourceText pruned = new LeafEditor(grafted, "tv").prune(leaf.to());
            assertThat(leaves(pruned, 0))
                    .isEqualTo(all.stream().filter(each -> !each.equals(leaf)).toList());
            assertThat(pruned.text()).startsWith(ROUTER).endsWith(OTHER);
        }
    }

    @Test
    void leavesThatAnotherTunnelSharesAreLeftAlone() {
        SourceText text = new SourceText(
                "router.yaml",
                ROUTER
                        + "  - {name: a, p2mp-id: 1, leaves: &all [10.255.0.2]}\n  - {name: b, p2mp-id: 2, leaves: *all}");

        assertThatThrownBy(() -> new LeafEditor(text, "a")).hasMessageContaining("anchor or alias");
        assertThatThrownBy(() -> new LeafEditor(text, "b")).hasMessageContaining("anchor or alias");
    }

    @Test
    void aMistakeIsNamed() {
        SourceText text = new SourceText("router.yaml", ROUTER + OTHER);

        assertThatThrownBy(() -> new LeafEditor(text, "othre")).hasMessageContaining("did you mean 'other'");
        assertThatThrownBy(() -> new LeafEditor(text, "other").prune(NEW))
                .hasMessageContaining("not a configured leaf");
        assertThatThrownBy(() -> new LeafEditor(text, "other").graft(NEW, List.of("10.0.1.2]}, {to: 10.9.9.9")))
                .hasMessageContaining("a hop is an address");
    }

    private static List<Leaf> leaves(SourceText text, int tunnel) {
        return RouterConfig.read(text).tunnels().get(tunnel).tunnel().leaves();
    }
}
