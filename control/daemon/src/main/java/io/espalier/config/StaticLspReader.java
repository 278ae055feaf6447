package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.Treatment;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the entries of {@code static-lsps}. */
final class StaticLspReader {
    private static final int IMPLICIT_NULL = 3;
    private static final Set<Integer> EXPLICIT_NULLS = Set.of(0, 2);

    private final Interfaces interfaces;
    private final TrafficReader traffic;
    private final Distinct names;
    private final Distinct labels = new Distinct();

    /** @param names those of the tunnels */
    StaticLspReader(Interfaces interfaces, TrafficReader traffic, Distinct names) {
        this.interfaces = interfaces;
        this.traffic = traffic;
        this.names = names;
    }

    StaticLsp read(YamlValue value) {
        YamlMapping entry = value.mapping("in-label", "name", "traffic", "branches", "payload", "ttl", "traffic-class");
        boolean head = Values.either(entry, "in-label", "traffic").equals("traffic");
        Optional<Integer> inLabel = entry.optional("in-label").map(Values::label);
        inLabel.ifPresent(label -> labels.claim("in-label " + label, entry.place()));
        Optional<String> name = (head ? Optional.of(entry.required("name")) : entry.optional("name")).map(Values::name);
        name.ifPresent(text -> names.claim("the name " + text, entry.place()));
        Treatment treatment = TrafficReader.treatment(entry, 0);
        return new StaticLsp(
                inLabel.orElse(null),
                name.orElse(null),
                traffic.matches(entry, treatment),
                branches(entry.required("branches")),
                treatment);
    }

    private List<StaticLsp.Branch> branches(YamlValue list) {
        if (list.list().size() > Limits.MAX_FAN_OUT) {
            throw list.error(list.list().size() + " are more than the limit of " + Limits.MAX_FAN_OUT);
        }
        List<StaticLsp.Branch> branches = new ArrayList<>();
        Set<StaticLsp.Branch> seen = new HashSet<>();
        for (YamlValue value : list.list()) {
            StaticLsp.Branch branch =
                    branch(value.mapping("interface", "next-hop", "mac", "label", "labels", "deliver"));
            if (!seen.add(branch)) {
                throw value.error("this branch is given twice, which would double its packets");
            }
            branches.add(branch);
        }
        return List.copyOf(branches);
    }

    private StaticLsp.Branch branch(YamlMapping branch) {
        InterfaceConfig port = interfaces.named(branch.required("interface"));
        if (branch.get("deliver", YamlValue::flag, false)) {
            if (branch.has("next-hop") || branch.has("mac") || branch.has("label") || branch.has("labels")) {
                throw branch.error("a branch that delivers has no next hop and no label");
            }
            return new StaticLsp.Deliver(port.name());
        }
        if (Values.either(branch, "next-hop", "mac").equals("mac")) {
            return new StaticLsp.ToMac(port.name(), branch.required("mac").as(Units::mac), outLabels(branch));
        }
        YamlValue value = branch.required("next-hop");
        IpAddress nextHop = Values.unicast(value);
        if (interfaces.isOwn(nextHop)) {
            throw value.error(nextHop + " is this router's own address; give the neighbour's");
        }
        if (!port.addresses().isEmpty() && !port.reaches(nextHop)) {
            throw value.error(
                    nextHop + " is not on the network of " + port.name() + Interfaces.networks(List.of(port)));
        }
        return new StaticLsp.ToNeighbour(port.name(), nextHop, outLabels(branch));
    }

    private static List<Integer> outLabels(YamlMapping branch) {
        String key = Values.either(branch, "label", "labels");
        List<YamlValue> stack = key.equals("label") ? List.of(branch.required(key)) : branch.list(key);
        if (stack.size() > Limits.MAX_PUSHED_LABELS) {
            throw branch.required(key).error("more than the limit of " + Limits.MAX_PUSHED_LABELS);
        }
        return stack.stream()
                .map(StaticLspReader::outLabel)
                .filter(label -> label != IMPLICIT_NULL)
                .toList();
    }

    private static int outLabel(YamlValue value) {
        int label = value.text().equalsIgnoreCase("pop") ? IMPLICIT_NULL : value.integer(0, Limits.MAX_LABEL);
        if (label < Limits.MIN_LABEL && label != IMPLICIT_NULL && !EXPLICIT_NULLS.contains(label)) {
            throw value.error(label
                    + " is reserved; below 16, only the explicit nulls 0 and 2 and the implicit null 3 may be used");
        }
        return label;
    }
}
