package io.espalier.view;

import io.espalier.echo.EchoCounter;
import io.espalier.guard.GuardCounter;
import io.espalier.listeners.IgmpCounter;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.shm.counter.Counts;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import io.espalier.transport.TransportCounter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/** Every counter, by the part that keeps it. The name of each kind of drop starts with {@code dropped-}. */
public record CounterView(
        Map<String, Long> fastpath, Map<String, Long> rsvp, Map<String, Long> igmp, Map<String, Long> control) {
    public static CounterView of(RouterParts router, long lostEvents, long internalErrors) {
        Counts counts = router.fastPath().counts();
        Map<String, Long> fastPath = named(Gauge.values(), counts::of);
        named(Drop.values(), counts::of).forEach((name, count) -> fastPath.put("dropped-" + name, count));
        Map<String, Long> rsvp = named(Counter.values(), router.engine()::count);
        rsvp.putAll(named(TransportCounter.values(), router.transport()::count));
        rsvp.putAll(named(GuardCounter.values(), router.guard()::count));
        Map<String, Long> control =
                new TreeMap<>(Map.of("dropped-events", lostEvents, "internal-errors", internalErrors));
        control.putAll(named(EchoCounter.values(), router.echoes()::count));
        return new CounterView(fastPath, rsvp, named(IgmpCounter.values(), router.listeners()::count), control);
    }

    static <E extends Enum<E>> Map<String, Long> named(E[] counters, ToLongFunction<E> reader) {
        Map<String, Long> named = new LinkedHashMap<>();
        for (E counter : counters) {
            named.put(Words.of(counter), reader.applyAsLong(counter));
        }
        return named;
    }
}
