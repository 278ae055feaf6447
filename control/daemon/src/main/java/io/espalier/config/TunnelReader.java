package io.espalier.config;

import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Segment;
import io.espalier.rsvp.engine.config.SegmentMode;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.config.Tunnel.Option;
import io.espalier.shm.command.Treatment;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the LSPs that start here: the entries of {@code segments}, and after them those of {@code tunnels}. */
final class TunnelReader {
    static final long HIGHEST_P2MP_ID = 0xFFFF_FFFFL;

    private static final List<Map.Entry<String, Option>> FLAGS = List.of(
            Map.entry("integrity", Option.INTEGRITY),
            Map.entry("notify", Option.NOTIFY),
            Map.entry("graceful-teardown", Option.GRACEFUL_TEARDOWN),
            Map.entry("admin-down", Option.ADMIN_DOWN),
            Map.entry("protect-bandwidth", Option.BANDWIDTH_PROTECTION),
            Map.entry("generalized-labels", Option.GENERALIZED_LABELS));

    private enum Protection {
        NONE,
        LINK,
        NODE
    }

    private enum Backup {
        FACILITY,
        ONE_TO_ONE
    }

    private enum Style {
        SE,
        FF
    }

    private enum Reoptimization {
        WHOLE_TREE,
        SUB_GROUP
    }

    private final Interfaces interfaces;
    private final PathReader paths;
    private final TrafficReader traffic;
    private final Distinct distinct;

    TunnelReader(Interfaces interfaces, TrafficReader traffic, Distinct names) {
        this.interfaces = interfaces;
        this.paths = new PathReader(interfaces);
        this.traffic = traffic;
        this.distinct = names;
    }

    Segment segment(YamlValue value) {
        YamlMapping entry = value.mapping(
                "name", "to", "path", "mode", "bandwidth", "setup-priority", "hold-priority", "affinities");
        Segment segment = new Segment(
                name(entry),
                paths.read(entry, "segment to"),
                entry.get("mode", mode -> mode.choice(SegmentMode.class), SegmentMode.NESTED),
                constraints(entry));
        paths.addAdjacent(segment.tail().to());
        return segment;
    }

    Bypass bypass(YamlValue value) {
        YamlMapping entry =
                value.mapping("protects", "to", "path", "bandwidth", "setup-priority", "hold-priority", "affinities");
        InterfaceConfig port = paths.rsvpInterface(entry.required("protects"));
        Leaf tail = paths.read(entry, "bypass to");
        if (tail.path().isEmpty()) {
            throw entry.error("a bypass needs a 'path' that avoids " + port.name()
                    + "; leave the bypass out to have one computed");
        }
        if (tail.path().get(0) instanceof Hop.Address first && !first.loose() && port.reaches(first.address())) {
            throw entry.required("path")
                    .error("first hop " + first.address() + " is on " + port.name()
                            + ", which the bypass is to protect");
        }
        distinct.claim("a bypass for " + port.name() + " to " + tail.to(), entry.place());
        return new Bypass(port.name(), tail, constraints(entry));
    }

    /**
     * @param computes whether the router has a TE database
     * @param drafts whether it speaks the drafts
     */
    TunnelConfig tunnel(YamlValue value, boolean computes, boolean drafts) {
        YamlMapping entry = value.mapping(
                "name",
                "p2mp-id",
                "tunnel-id",
                "bandwidth",
                "traffic",
                "leaves",
                "setup-priority",
                "hold-priority",
                "affinities",
                "objective",
                "hop-limit",
                "exclude",
                "style",
                "integrity",
                "notify",
                "graceful-teardown",
                "admin-down",
                "reoptimize",
                "branch-reoptimization",
                "generalized-labels",
                "payload",
                "ttl",
                "traffic-class",
                "police",
                "protection",
                "backup",
                "protect-bandwidth",
                "accept-joins",
                "max-joins",
                "signalling");
        String name = name(entry);
        String idKey = Values.either(entry, "p2mp-id", "tunnel-id");
        boolean pointToPoint = idKey.equals("tunnel-id");
        long id = entry.required(idKey).longInteger(0, pointToPoint ? Tunnel.MAX_POINT_TO_POINT_ID : HIGHEST_P2MP_ID);
        distinct.claim(idKey + " " + id, entry.required(idKey).place());
        List<Leaf> leaves = leaves(entry.list("leaves"));
        if (pointToPoint && leaves.size() != 1) {
            throw entry.error(
                    "a 'tunnel-id' makes " + name + " point-to-point, with exactly one leaf; a tree needs a 'p2mp-id'");
        }
        Constraints constraints = constraints(entry);
        boolean police = entry.get("police", YamlValue::flag, false);
        if (police && constraints.bandwidth() == 0) {
            throw entry.required("police").error("the tunnel needs a 'bandwidth' to be held to");
        }
        Treatment treatment = TrafficReader.treatment(entry, police ? constraints.bandwidth() : 0);
        Tunnel tunnel = Tunnel.builder(name, id)
                .pointToPoint(pointToPoint)
                .leaves(leaves)
                .joins(ListenerReader.policy(entry, leaves, interfaces))
                .constraints(constraints)
                .options(options(entry, drafts))
                .build();
        return new TunnelConfig(tunnel, TreeGoals.read(entry, computes), traffic.matches(entry, treatment), treatment);
    }

    private String name(YamlMapping entry) {
        String name = Values.name(entry.required("name"));
        distinct.claim("the name " + name, entry.required("name").place());
        return name;
    }

    private List<Leaf> leaves(List<YamlValue> values) {
        List<Leaf> leaves = new ArrayList<>();
        Distinct destinations = new Distinct();
        for (YamlValue value : values) {
            Leaf leaf = value.isScalar()
                    ? new Leaf(paths.destination(value), List.of())
                    : paths.read(value.mapping("to", "path"), "leaf");
            destinations.claim("leaf " + leaf.to(), value.place());
            leaves.add(leaf);
            if (leaf.to().family() != leaves.get(0).to().family()) {
                throw value.place()
                        .error("leaf " + leaf.to()
                                + ": a tunnel's leaves must be all IPv4 or all IPv6; make a tunnel for each");
            }
        }
        return leaves;
    }

    private static Constraints constraints(YamlMapping entry) {
        int setup = entry.get(
                "setup-priority", value -> value.integer(0, Constraints.LOWEST_PRIORITY), Constraints.LOWEST_PRIORITY);
        int hold = entry.get("hold-priority", value -> value.integer(0, Constraints.LOWEST_PRIORITY), setup);
        if (hold > setup) {
            // RFC 3209 §4.7.1
            throw entry.required("hold-priority")
                    .error(hold + " is weaker than the setup priority " + setup
                            + ", so two such tunnels would preempt each other without end");
        }
        YamlMapping affinities = entry.section("affinities", "exclude-any", "include-any", "include-all");
        return new Constraints(
                entry.get("bandwidth", rate -> rate.as(Units::rate), 0L),
                setup,
                hold,
                affinities.get("exclude-any", Values::adminGroups, 0),
                affinities.get("include-any", Values::adminGroups, 0),
                affinities.get("include-all", Values::adminGroups, 0));
    }

    private static Set<Option> options(YamlMapping entry, boolean drafts) {
        Set<Option> options = EnumSet.noneOf(Option.class);
        options.addAll(SignallingReader.options(entry, drafts));
        FLAGS.stream()
                .filter(flag -> entry.get(flag.getKey(), YamlValue::flag, false))
                .forEach(flag -> options.add(flag.getValue()));
        if (entry.get("style", style -> style.choice(Style.class), Style.SE) == Style.FF) {
            options.add(Option.FIXED_FILTER);
        }
        if (entry.get("reoptimize", way -> way.choice(Reoptimization.class), Reoptimization.WHOLE_TREE)
                == Reoptimization.SUB_GROUP) {
            options.add(Option.REOPTIMIZE_BY_SUB_GROUP);
        }
        Protection protection = entry.get("protection", kind -> kind.choice(Protection.class), Protection.NONE);
        if (entry.get("backup", method -> method.choice(Backup.class), Backup.FACILITY) == Backup.ONE_TO_ONE) {
            options.add(Option.ONE_TO_ONE);
        }
        if (protection != Protection.NONE) {
            options.add(protection == Protection.LINK ? Option.LINK_PROTECTION : Option.NODE_PROTECTION);
        }
        return options;
    }
}
