package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.arriving;
import static io.espalier.fastpath.Orders.entry;
import static io.espalier.fastpath.Orders.to;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Match;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Delivery of only what the listeners of a port want. */
class FiltersTest extends OnARig {
    @ParameterizedTest
    @CsvSource({
        "224.0.0.0, 4, 32,  232.1.1.1, 232.1.1.2, 192.0.2.1,   192.0.2.2",
        "ff00::,    8, 128, ff3e::1,   ff3e::2,   2001:db8::1, 2001:db8::2"
    })
    void aSourceOverridesItsGroupAndAGroupOverridesItsPrefix(
            String all, int allBits, int bits, String open, String closed, String named, String other) {
        apply(
                entry(100, new Branch.Deliver("left")),
                new Command.SetFilter(onLeft(all, allBits, null), false),
                new Command.SetFilter(onLeft(open, bits, null), true),
                new Command.SetFilter(onLeft(open, bits, named), false),
                new Command.SetFilter(onLeft(closed, bits, named), true));

        assertThat(copiesOf(other, open)).isOne();
        assertThat(copiesOf(named, open)).isZero();
        assertThat(copiesOf(named, closed)).isOne();
        assertThat(copiesOf(other, closed)).isZero();

        apply(new Command.RemoveFilter(onLeft(open, bits, named)));
        assertThat(copiesOf(named, open)).isOne();
        assertThat(rig.drops()).isEmpty();
    }

    @Test
    void aFilterTouchesNeitherOtherPortsNorLabelledCopies() {
        apply(
                entry(100, new Branch.Deliver("left"), to("left", 200), new Branch.Deliver("right")),
                new Command.SetFilter(onLeft("224.0.0.0", 4, null), false));
        send(arriving(DATA, 100));

        assertThat(left.receive()).containsExactly(Frames.leaving(DATA, 200));
        assertThat(right.receive()).hasSize(1);
    }

    private int copiesOf(String source, String group) {
        send(arriving(Frames.ip(source, group, 64, Frames.UDP, Frames.udp(5000, new byte[20])), 100));
        return left.receive().size();
    }

    private static Match.Multicast onLeft(String group, int bits, String source) {
        return new Match.Multicast("left", Frames.address(group), bits, source == null ? null : Frames.address(source));
    }
}
