package io.espalier.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.igmp.Filter;
import io.espalier.shm.command.Command;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FilterStateTest {
    private static final IpAddress GROUP = IpAddress.parse("232.1.1.1");
    private static final List<IpAddress> SOURCES = List.of(IpAddress.ipv4(1), IpAddress.ipv4(2), IpAddress.ipv4(3));

    /** By source, with null for the group itself. */
    private final Map<InetAddress, Boolean> table = new HashMap<>();

    private final CommandQueue queue = new CommandQueue(this::carryOut);
    private final FilterState state = new FilterState(queue);
    private List<IpAddress> guarded = List.of();
    private long sent;

    @Test
    void fromAnyFilterToAnyOtherASourceThatStaysWantedIsNeverWithheld() {
        List<Filter> filters = Stream.of(
                        SOURCES.subList(0, 0), SOURCES.subList(0, 1), SOURCES.subList(0, 2), SOURCES.subList(1, 2))
                .flatMap(sources -> Stream.of(true, false).map(excludes -> new Filter(excludes, Set.copyOf(sources))))
                .toList();
        queue.setConnected(true);
        for (Filter before : filters) {
            for (Filter after : filters) {
                change(before, List.of());
                change(
                        after,
                        wantedBy(before).stream()
                                .filter(wantedBy(after)::contains)
                                .toList());
                assertThat(delivered()).isEqualTo(wantedBy(after));
            }
        }
        change(Filter.NOTHING, List.of());
        assertThat(table).isEmpty();
    }

    @Test
    void aNewFastPathIsGivenEveryFilter() {
        state.set("edge0", GROUP, new Filter(true, Set.of(SOURCES.get(0))));
        queue.setConnected(true);
        state.resend();
        queue.flush();
        assertThat(delivered()).isEqualTo(SOURCES.subList(1, 3));
    }

    private void change(Filter filter, List<IpAddress> staying) {
        guarded = staying;
        state.set("edge0", GROUP, filter);
        queue.flush();
    }

    private long carryOut(Command command) {
        if (command instanceof Command.SetFilter set) {
            table.put(set.traffic().source(), set.deliver());
        } else {
            table.remove(((Command.RemoveFilter) command).traffic().source());
        }
        assertThat(delivered().containsAll(guarded)).isTrue();
        return ++sent;
    }

    private List<IpAddress> delivered() {
        return SOURCES.stream()
                .filter(source -> table.getOrDefault(source.toInetAddress(), table.getOrDefault(null, false)))
                .toList();
    }

    private static List<IpAddress> wantedBy(Filter filter) {
        return SOURCES.stream()
                .filter(source -> filter.excludes() != filter.sources().contains(source))
                .toList();
    }
}
