package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import io.espalier.address.IpPrefix;
import io.espalier.config.InterfaceConfig;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.status.BandwidthStatus;
import io.espalier.shm.counter.Counts;
import io.espalier.shm.counter.PortCounter;
import io.espalier.shm.event.Event;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One interface.
 *
 * @param speed bits a second, if the port knows
 * @param reservableBandwidth null if there is no limit
 * @param counters each is a key of its own
 */
public record InterfaceView(
        String name,
        boolean up,
        String port,
        @Nullable String driver,
        @Nullable String mac,
        int mtu,
        @Nullable Long speed,
        boolean sharing,
        List<IpPrefix> addresses,
        boolean rsvp,
        boolean mpls,
        @Nullable Long reservableBandwidth,
        long reservedBandwidth,
        @JsonAnyGetter Map<String, Long> counters) {
    private static final long MEGA = 1_000_000;

    public static List<InterfaceView> of(RouterParts router) {
        Counts counts = router.fastPath().counts();
        Map<String, BandwidthStatus> bookings = router.engine().bandwidth().stream()
                .collect(Collectors.toMap(BandwidthStatus::interfaceName, Function.identity()));
        return router.config().interfaces().stream()
                .map(config -> {
                    Optional<Event.PortStatus> port =
                            Optional.ofNullable(router.forwarding().ports().get(config.name()));
                    return new InterfaceView(
                            config.name(),
                            port.isPresent() && router.kernel().links().isUp(config.name()),
                            InterfaceConfig.identity(config.port().device()),
                            port.map(Event.PortStatus::driver).orElse(null),
                            port.map(status -> status.mac().toString()).orElse(null),
                            config.port().mtu(),
                            port.map(status -> status.megabitsPerSecond() * MEGA)
                                    .filter(speed -> speed > 0)
                                    .orElse(null),
                            port.filter(Event.PortStatus::sharing).isPresent(),
                            config.addresses(),
                            config.rsvp().isPresent(),
                            config.port().mpls(),
                            config.rsvp()
                                    .map(RsvpInterface::bandwidth)
                                    .filter(rate -> rate != RsvpInterface.UNLIMITED)
                                    .orElse(null),
                            Optional.ofNullable(bookings.get(config.name()))
                                    .map(BandwidthStatus::totalReserved)
                                    .orElse(0L),
                            CounterView.named(PortCounter.values(), counter -> counts.of(config.name(), counter)));
                })
                .toList();
    }
}
