package io.espalier.rsvp.engine.message;

import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The compression of secondary routes, explicit and recorded alike (RFC 4875 §4.5 and §6.1): a route is written from
 * the last router that it shares with another. One instance serves one message.
 *
 * @param <H> a subobject
 */
public final class RouteCompression<H> {
    /** An IP packet goes no further, and without a limit a chain of short routes would expand quadratically. */
    private static final int MOST_SUBOBJECTS = 1024;

    private final Function<H, @Nullable Object> nameOf;
    /** For each name, the first route in which it appeared, up to and including that place. */
    private final Map<Object, List<H>> wayTo = new HashMap<>();

    private RouteCompression(Function<H, @Nullable Object> nameOf) {
        this.nameOf = nameOf;
    }

    public static RouteCompression<ExplicitHop> explicit() {
        return new RouteCompression<>(hop -> hop instanceof ExplicitHop.Prefix named
                ? named.prefix()
                : hop instanceof ExplicitHop.Unnumbered named ? named.link() : null);
    }

    public static RouteCompression<RecordedHop> recorded() {
        return new RouteCompression<>(hop -> hop instanceof RecordedHop.Address named
                ? named.prefix()
                : hop instanceof RecordedHop.Unnumbered named ? named.link() : null);
    }

    /** Makes a whole route's hops available as branches. */
    public void learn(List<H> route) {
        for (int index = 0; index < route.size(); index++) {
            Object name = nameOf.apply(route.get(index));
            if (name != null) {
                wayTo.putIfAbsent(name, route.subList(0, index + 1));
            }
        }
    }

    /** The end of a route, from the last branch that is reached the same way; null if it shares no hop. */
    public @Nullable List<H> fromBranch(List<H> route) {
        for (int index = route.size() - 1; index >= 0; index--) {
            Object name = nameOf.apply(route.get(index));
            if (name != null && route.subList(0, index + 1).equals(wayTo.get(name))) {
                return route.subList(index, route.size());
            }
        }
        return null;
    }

    /**
     * Makes secondary routes whole, in whatever order they depend on each other.
     *
     * @param startsHere whether a route that begins with this hop is whole already
     * @return the whole routes by their index; one whose branch is on no other route is left out
     */
    public Map<Integer, List<H>> expand(List<List<H>> secondaries, Predicate<H> startsHere) {
        Map<Integer, List<H>> whole = new HashMap<>();
        Map<Object, List<Integer>> waiting = new HashMap<>();
        Deque<Integer> ready = new ArrayDeque<>();
        for (int next = 0; next < secondaries.size(); next++) {
            ready.add(next);
            while (!ready.isEmpty()) {
                int index = ready.remove();
                List<H> tail = secondaries.get(index);
                List<H> route = tail.isEmpty() || startsHere.test(tail.get(0)) ? tail : joined(tail);
                if (route == null) {
                    waiting.computeIfAbsent(branchOf(tail), name -> new ArrayList<>())
                            .add(index);
                } else if (route.size() <= MOST_SUBOBJECTS) {
                    whole.put(index, route);
                    learn(route);
                    tail.forEach(hop ->
                            ready.addAll(Objects.requireNonNullElse(waiting.remove(nameOf.apply(hop)), List.of())));
                }
            }
        }
        return whole;
    }

    private Object branchOf(List<H> tail) {
        return Objects.requireNonNullElse(nameOf.apply(tail.get(0)), tail.get(0));
    }

    private @Nullable List<H> joined(List<H> tail) {
        List<H> way = wayTo.get(branchOf(tail));
        if (way == null) {
            return null;
        }
        List<H> route = new ArrayList<>(way);
        if (tail.get(0) instanceof RecordedHop) {
            route.set(way.size() - 1, tail.get(0)); // RFC 4875 §15: a branch may protect one leaf and not another.
        }
        route.addAll(tail.subList(1, tail.size()));
        return List.copyOf(route);
    }
}
