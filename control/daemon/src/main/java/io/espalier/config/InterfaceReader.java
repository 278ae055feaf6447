package io.espalier.config;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.PortSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code interfaces}. */
final class InterfaceReader {
    private static final Pattern LINUX_NAME = Pattern.compile("\\w[\\w.-]{0,14}");
    private static final Set<String> TAKEN_BY_LINUX = Set.of("lo", "all", "default");
    private static final Pattern PCI_ADDRESS =
            Pattern.compile("(\\p{XDigit}{4,8}:)?(\\p{XDigit}{2}:\\p{XDigit}{2}\\.[0-7])(,\\p{Graph}*)?");
    private static final Pattern VDEV = Pattern.compile("\\w+(,[^\\p{Cntrl}]*)?");
    private static final int DEFAULT_MTU = 1500;
    private static final int SMALLEST_IPV6_MTU = 1280;
    private static final int HIGHEST_VLAN = 4094;
    private static final int MOST_QUEUES = 64;
    private static final int MOST_DESCRIPTORS = 32_768;

    private final Distinct distinct = new Distinct();
    private final Map<String, InterfaceConfig> read = new LinkedHashMap<>();

    private final boolean hasKeys;

    private InterfaceReader(boolean hasKeys) {
        this.hasKeys = hasKeys;
    }

    static List<InterfaceConfig> read(YamlValue list, boolean hasKeys) {
        if (list.list().size() > Limits.MAX_PORTS) {
            throw list.error("more than the limit of " + Limits.MAX_PORTS);
        }
        InterfaceReader reader = new InterfaceReader(hasKeys);
        list.list().forEach(reader::add);
        return List.copyOf(reader.read.values());
    }

    private void add(YamlValue value) {
        YamlMapping entry = value.mapping(
                "name",
                "port",
                "mac",
                "addresses",
                "mtu",
                "rsvp",
                "te-metric",
                "mpls",
                "queues",
                "descriptors",
                "sharing",
                "igmp");
        String name = linuxName(entry.required("name"));
        Device device = device(entry.required("port"));
        Optional<PortSpec> parent = Optional.of(device)
                .filter(each -> each.kind() == Device.Kind.VLAN)
                .map(each -> read.get(each.name()))
                .map(InterfaceConfig::port);
        List<IpPrefix> addresses = addresses(entry);
        int smallestMtu =
                addresses.stream().allMatch(prefix -> prefix.address().isIpv4()) ? Limits.MIN_MTU : SMALLEST_IPV6_MTU;
        int largestMtu = parent.map(PortSpec::mtu).orElse(Limits.MAX_MTU);
        int mtu = entry.get(
                "mtu",
                number -> number.integer(smallestMtu, largestMtu),
                parent.map(PortSpec::mtu).orElse(DEFAULT_MTU));
        Optional<RsvpInterface> rsvp = entry.optional("rsvp")
                .filter(section -> !section.isScalar() || section.flag())
                .map(section -> RsvpReader.onInterface(section, name, addresses, mtu));
        rsvp.map(RsvpInterface::unnumbered)
                .ifPresent(link -> distinct.claim(
                        "the local-id " + Integer.toUnsignedString(link.localId()),
                        entry.required("rsvp").place()));
        boolean mpls = entry.get("mpls", YamlValue::flag, rsvp.isPresent());
        if (rsvp.isPresent() && !mpls) {
            throw entry.required("mpls").error("an interface with RSVP must take labelled frames");
        }
        PortSpec port = new PortSpec(
                name, device, entry.get("mac", Values::unicastMac, MacAddress.NONE), mtu, mpls, tuning(entry));
        Integer metric = entry.optional("te-metric")
                .map(number -> number.integer(1, InterfaceConfig.HIGHEST_METRIC))
                .orElse(null);
        Optional<BfdConfig> bfd = entry.optional("rsvp")
                .filter(section -> !section.isScalar())
                .map(section -> section.entries().get("bfd"))
                .flatMap(section -> BfdConfig.read(section, addresses));
        read.put(
                name,
                new InterfaceConfig(
                        port,
                        addresses,
                        ListenerReader.querier(entry),
                        rsvp,
                        bfd,
                        RsvpAccess.read(entry, hasKeys),
                        metric));
    }

    /** Host interfaces and kernel ports are all Linux interfaces, so no two of them may have one name. */
    private String linuxName(YamlValue value) {
        String name = value.text();
        if (!LINUX_NAME.matcher(name).matches() || TAKEN_BY_LINUX.contains(name)) {
            throw value.error(quoted(name)
                    + " cannot be used; give up to 15 letters, digits, '.', '_' and '-', and not lo, all or default");
        }
        distinct.claim("the Linux interface name " + name, value.place());
        return name;
    }

    private Device device(YamlValue value) {
        if (value.isScalar()) {
            throw value.error("say what kind it is: {kernel: NAME}, {pci: ADDRESS} or {vdev: DEVICE}");
        }
        YamlMapping port = value.mapping("kernel", "pci", "vdev", "vlan", "parent");
        List<String> kinds =
                Stream.of("kernel", "pci", "vdev", "vlan").filter(port::has).toList();
        if (kinds.size() != 1 || (port.has("parent") && !port.has("vlan"))) {
            throw value.error("give one of 'kernel', 'pci', 'vdev', or 'vlan' with 'parent'");
        }
        YamlValue named = port.required(kinds.get(0));
        Device device = switch (kinds.get(0)) {
            case "kernel" -> Device.kernel(linuxName(named));
            case "pci" -> Device.pci(named.as(InterfaceReader::pciAddress));
            case "vdev" -> Device.vdev(named.as(InterfaceReader::virtualDevice));
            default -> Device.vlan(parent(port.required("parent")), named.integer(1, HIGHEST_VLAN));
        };
        distinct.claim("the port " + InterfaceConfig.identity(device), named.place());
        return device;
    }

    private String parent(YamlValue value) {
        InterfaceConfig parent = read.get(value.text());
        if (parent == null || parent.port().device().kind() == Device.Kind.VLAN) {
            throw value.error(
                    quoted(value.text()) + " must be an interface that is listed above, and is no VLAN itself");
        }
        return parent.name();
    }

    private List<IpPrefix> addresses(YamlMapping entry) {
        List<IpPrefix> addresses = new ArrayList<>();
        for (YamlValue value : entry.list("addresses")) {
            IpPrefix prefix = value.as(IpPrefix::parse);
            value.as(unused -> Values.unicast(prefix.address().toString()));
            if (!value.text().contains("/")) {
                throw value.error(prefix.address() + " needs a prefix length, such as "
                        + (prefix.address().isIpv4() ? "/30" : "/64"));
            }
            distinct.claim("the address " + prefix.address(), value.place());
            addresses.add(prefix);
        }
        if (addresses.size() > Values.MAX_ADDRESSES) {
            throw entry.required("addresses").error("more than the limit of " + Values.MAX_ADDRESSES);
        }
        return List.copyOf(addresses);
    }

    private static PortSpec.Tuning tuning(YamlMapping entry) {
        return new PortSpec.Tuning(
                entry.get("queues", number -> number.integer(1, MOST_QUEUES), 0),
                entry.get("descriptors", number -> number.integer(1, MOST_DESCRIPTORS), 0),
                entry.get("sharing", choice -> choice.choice(PortSpec.Sharing.class), PortSpec.Sharing.AUTO));
    }

    private static String pciAddress(String text) {
        Matcher parts = PCI_ADDRESS.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "expected a PCI address, such as 0000:03:00.0, but found " + quoted(text));
        }
        String address = Optional.ofNullable(parts.group(1)).orElse("0000:") + parts.group(2);
        return address.toLowerCase(Locale.ROOT)
                + Optional.ofNullable(parts.group(3)).orElse("");
    }

    private static String virtualDevice(String text) {
        if (!VDEV.matcher(text).matches()) {
            throw new IllegalArgumentException(
                    "expected a DPDK device, such as net_memif0,role=server, but found " + quoted(text));
        }
        return text;
    }
}
