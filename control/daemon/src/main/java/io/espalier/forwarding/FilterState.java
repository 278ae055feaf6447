package io.espalier.forwarding;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.igmp.Filter;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Match;
import io.espalier.shm.event.Event;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the listeners want, as the fast path's filters. An interface with a querier withholds every group. A filter for a
 * group overrides that, and one for a source overrides its group's.
 */
final class FilterState {
    private static final Logger LOG = LoggerFactory.getLogger(FilterState.class);
    private static final List<IpPrefix> ALL_GROUPS = List.of(IpPrefix.parse("224.0.0.0/4"), IpPrefix.parse("ff00::/8"));

    private record Key(String port, IpAddress group) {
        Match.Multicast from(@Nullable IpAddress source) {
            return new Match.Multicast(
                    port, group.toInetAddress(), group.family().bits(), source == null ? null : source.toInetAddress());
        }
    }

    private final CommandQueue queue;
    private final Map<Key, Filter> filters = new HashMap<>();
    private long refusals;

    FilterState(CommandQueue queue) {
        this.queue = queue;
    }

    static Stream<Match.Multicast> everyGroupOn(String port) {
        return ALL_GROUPS.stream()
                .map(groups -> new Match.Multicast(port, groups.address().toInetAddress(), groups.length(), null));
    }

    void set(String port, IpAddress group, Filter filter) {
        Key key = new Key(port, group);
        Filter before = filter.wantsAny() ? filters.put(key, filter) : filters.remove(key);
        change(key, before == null ? Filter.NOTHING : before, filter);
    }

    void resend() {
        filters.forEach((key, filter) -> change(key, Filter.NOTHING, filter));
    }

    /** In this order, a source that is wanted both before and after is never withheld. */
    private void change(Key key, Filter before, Filter after) {
        boolean sameMode = before.excludes() == after.excludes();
        after.sources().stream()
                .filter(source -> !sameMode || !before.sources().contains(source))
                .forEach(source -> submit(new Command.SetFilter(key.from(source), !after.excludes())));
        if (!sameMode) {
            submit(
                    after.excludes()
                            ? new Command.SetFilter(key.from(null), true)
                            : new Command.RemoveFilter(key.from(null)));
        }
        before.sources().stream()
                .filter(source -> !after.sources().contains(source))
                .forEach(source -> submit(new Command.RemoveFilter(key.from(source))));
    }

    private void submit(Command command) {
        queue.submit(command, answer -> {
            // Hosts cause these, so they must not be able to fill the log.
            if (answer instanceof Event.Refused refused && Long.bitCount(++refusals) == 1) {
                LOG.warn("a listener's filter is not in effect ({} so far): {}", refusals, refused.sentence());
            }
        });
    }
}
