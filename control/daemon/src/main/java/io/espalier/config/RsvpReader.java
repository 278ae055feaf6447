package io.espalier.config;

import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.rsvp.engine.config.LabelRange;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.config.SegmentMode;
import java.time.Duration;
import java.util.List;

/** Reads the {@code rsvp} sections: the router's, and each interface's. The defaults are the engine's. */
final class RsvpReader {
    private static final Duration SHORTEST_PERIOD = Duration.ofMillis(50);
    private static final int HIGHEST_PACE = 10_000_000;

    private RsvpReader() {}

    static RsvpOptions options(YamlMapping router) {
        YamlMapping rsvp = router.section(
                "rsvp",
                "refresh",
                "hello",
                "pack-leaves",
                "re-merge",
                "p2mp",
                "branching",
                "integrity",
                "leaf-confirm",
                "leaf-notify",
                "segments-on-demand",
                "labels",
                "max-sub-lsps",
                "max-sub-lsps-per-neighbor",
                "label-hold-down",
                "restart-time",
                "recovery-time",
                "drafts");
        RsvpOptions.Builder options = RsvpOptions.builder();
        rsvp.optional("refresh").map(RsvpReader::period).ifPresent(options::refresh);
        rsvp.optional("hello").map(RsvpReader::periodOrOff).ifPresent(options::hello);
        rsvp.optional("pack-leaves").map(YamlValue::flag).ifPresent(options::packLeaves);
        rsvp.optional("re-merge")
                .map(policy -> policy.choice(RsvpOptions.ReMerge.class))
                .ifPresent(options::reMerge);
        rsvp.optional("p2mp").map(YamlValue::flag).ifPresent(options::p2mp);
        rsvp.optional("branching").map(YamlValue::flag).ifPresent(options::branching);
        rsvp.optional("integrity").map(YamlValue::flag).ifPresent(options::integrity);
        rsvp.optional("leaf-confirm").map(YamlValue::flag).ifPresent(options::leafConfirm);
        rsvp.optional("leaf-notify").map(YamlValue::flag).ifPresent(options::leafNotify);
        rsvp.optional("segments-on-demand")
                .map(mode -> mode.choice(SegmentMode.class))
                .ifPresent(options::segmentsOnDemand);
        rsvp.optional("drafts").map(YamlValue::flag).ifPresent(options::drafts);
        rsvp.optional("labels").map(RsvpReader::labels).ifPresent(options::labels);
        rsvp.optional("max-sub-lsps")
                .map(most -> most.integer(1, Integer.MAX_VALUE))
                .ifPresent(options::maxSubLsps);
        rsvp.optional("max-sub-lsps-per-neighbor")
                .map(most -> most.integer(1, Integer.MAX_VALUE))
                .ifPresent(options::maxSubLspsPerNeighbor);
        rsvp.optional("label-hold-down").map(RsvpReader::periodOrOff).ifPresent(options::labelHoldDown);
        rsvp.optional("restart-time").map(RsvpReader::periodOrOff).ifPresent(options::restartTime);
        rsvp.optional("recovery-time").map(RsvpReader::period).ifPresent(options::recoveryTime);
        return options.signatureBytes(router.has("authentication") ? AuthenticationConfig.OVERHEAD_BYTES : 0)
                .build();
    }

    static RsvpInterface onInterface(YamlValue value, String name, List<IpPrefix> addresses, int mtu) {
        RsvpInterface.Builder link =
                RsvpInterface.builder(name).addresses(addresses).mtu(mtu);
        boolean numbered = true;
        if (!value.isScalar()) {
            YamlMapping rsvp = value.mapping(
                    "bandwidth",
                    "admin-groups",
                    "refresh-reduction",
                    "single-leaf",
                    "bfd",
                    "pace",
                    "accept-from",
                    "key-chain",
                    "message-limit",
                    "unnumbered");
            rsvp.optional("bandwidth").map(rate -> rate.as(Units::rate)).ifPresent(link::bandwidth);
            rsvp.optional("admin-groups").map(Values::adminGroups).ifPresent(link::adminGroups);
            rsvp.optional("refresh-reduction").map(YamlValue::flag).ifPresent(link::refreshReduction);
            rsvp.optional("single-leaf").map(YamlValue::flag).ifPresent(link::singleLeaf);
            rsvp.optional("pace").map(pace -> pace.integer(1, HIGHEST_PACE)).ifPresent(link::pace);
            rsvp.optional("unnumbered").map(RsvpReader::unnumbered).ifPresent(link::unnumbered);
            if (rsvp.has("accept-from")) {
                link.acceptFrom(
                        rsvp.list("accept-from").stream().map(Values::network).toList());
            }
            numbered = !rsvp.has("unnumbered");
        }
        if (numbered && addresses.isEmpty()) {
            throw value.error(name + " needs an address to speak RSVP; give it 'addresses', or make it 'unnumbered'");
        }
        return link.build();
    }

    static int interfaceId(YamlValue value) {
        return (int) value.longInteger(1, 0xFFFF_FFFFL);
    }

    private static RsvpInterface.Unnumbered unnumbered(YamlValue value) {
        YamlMapping ends = value.mapping("local-id", "neighbor", "remote-id");
        return new RsvpInterface.Unnumbered(
                interfaceId(ends.required("local-id")),
                Values.unicast(ends.required("neighbor")),
                interfaceId(ends.required("remote-id")));
    }

    private static LabelRange labels(YamlValue value) {
        YamlMapping range = value.mapping("first", "last");
        int first = range.get("first", Values::label, LabelRange.ALL.first());
        int highest = LabelRange.ALL.last();
        return new LabelRange(first, range.get("last", last -> last.integer(first, highest), highest));
    }

    static Duration periodOrOff(YamlValue value) {
        return value.text().equalsIgnoreCase("off") || value.as(Units::time).isZero() ? Duration.ZERO : period(value);
    }

    static Duration period(YamlValue value) {
        Duration period = value.as(Units::time);
        if (period.compareTo(SHORTEST_PERIOD) < 0) {
            throw value.error("must be at least " + SHORTEST_PERIOD.toMillis() + "ms");
        }
        return period;
    }
}
