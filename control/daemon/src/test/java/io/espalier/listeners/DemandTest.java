package io.espalier.listeners;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.Receive;
import io.espalier.listeners.Demand.Heard;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.command.Treatment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DemandTest {
    private final List<String> wishes = new ArrayList<>();
    private final Demand demand = new Demand((tree, wanted) -> wishes.add((wanted ? "join " : "leave ") + tree.id()));

    @Test
    void theFirstListenerInRangeCallsForTheTreeAndTheLastLetsItGo() {
        demand.configure(Map.of(tree(1), receive("232.1.0.0/16", "232.1.1.1", "ff3e::/64")), List.of());
        demand.add(heard("other", "232.1.1.1"));
        demand.add(heard("edge0", "232.2.1.1"));
        assertThat(wishes).isEmpty();

        List<Heard> listeners = List.of(heard("edge0", "232.1.1.1"), heard("edge1", "ff3e::1"));
        listeners.forEach(demand::add);
        demand.remove(listeners.get(0));
        assertThat(wishes).containsExactly("join 1");
        demand.remove(listeners.get(1));
        assertThat(wishes).containsExactly("join 1", "leave 1");
    }

    @Test
    void aNewConfigurationGivesUpOnlyTheTreesThatAreNoLongerCalledFor() {
        List<Heard> heard = List.of(heard("edge0", "232.1.1.1"));
        demand.configure(Map.of(tree(1), receive("232.0.0.0/8"), tree(2), receive("232.0.0.0/8")), heard);
        wishes.clear();
        demand.configure(Map.of(tree(1), receive("232.1.0.0/16"), tree(2), receive("232.2.0.0/16")), heard);
        assertThat(wishes).containsExactly("join 1", "leave 2");
    }

    private static TreeId tree(int id) {
        return new TreeId(IpAddress.parse("10.255.0.1"), id, false);
    }

    private static Receive receive(String... groups) {
        return new Receive(
                List.of("edge0", "edge1"),
                Treatment.DEFAULT,
                Stream.of(groups).map(IpPrefix::parse).toList());
    }

    private static Heard heard(String port, String group) {
        return new Heard(port, IpAddress.parse(group));
    }
}
