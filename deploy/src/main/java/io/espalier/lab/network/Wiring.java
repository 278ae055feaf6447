package io.espalier.lab.network;

import io.espalier.address.IpPrefix;
import io.espalier.lab.topology.Attachment;
import io.espalier.lab.topology.Link;
import io.espalier.lab.topology.Network;
import io.espalier.lab.topology.Node;
import java.util.ArrayList;
import java.util.List;

/** Makes a lab's namespaces and cables, and sets up its hosts. Routers set up their own interfaces. */
final class Wiring {
    /** The namespace that holds the bridges of the LANs. No node can have this name. */
    static final String SWITCHES = "_lans";

    private final Lab lab;
    private final Network network;
    private final List<String> outside = new ArrayList<>();
    private final List<String> switches = new ArrayList<>();

    Wiring(Lab lab, Network network) {
        this.lab = lab;
        this.network = network;
    }

    static String switchPort(int link, int member) {
        return "lan" + link + "p" + member;
    }

    void build() {
        network.nodes().forEach(node -> outside.add("netns add " + namespace(node.name())));
        outside.add("netns add " + namespace(SWITCHES));
        for (int number = 1; number <= network.links().size(); number++) {
            Link link = network.links().get(number - 1);
            if (link.attachments().size() == 2) {
                addCable(
                        end(link.attachments().get(0), link),
                        end(link.attachments().get(1), link));
            } else {
                addLan(number, link);
            }
        }
        Tools.ip(outside);
        Tools.ip(switches, "-netns", namespace(SWITCHES));
        network.nodes().forEach(this::setUp);
    }

    private void addCable(String oneEnd, String otherEnd) {
        outside.add("link add " + oneEnd + " type veth peer " + otherEnd);
    }

    private String end(Attachment end, Link link) {
        return device(end.device(), end.node(), link) + " address " + end.mac();
    }

    private String device(String name, String node, Link link) {
        return "name " + name + " netns " + namespace(node) + " mtu " + link.mtu();
    }

    private void addLan(int number, Link link) {
        String bridge = "lan" + number;
        // Without a querier, a snooping bridge would keep some multicast from its listeners.
        switches.add("link add name " + bridge + " type bridge mcast_snooping 0");
        switches.add("link set dev " + bridge + " addrgenmode none");
        for (int member = 1; member <= link.attachments().size(); member++) {
            String port = switchPort(number, member);
            addCable(end(link.attachments().get(member - 1), link), device(port, SWITCHES, link));
            switches.add("link set dev " + port + " addrgenmode none");
            switches.add("link set dev " + port + " master " + bridge + " up");
        }
        switches.add("link set dev " + bridge + " up");
    }

    private void setUp(Node node) {
        List<Attachment> ends = network.attachmentsOf(node.name());
        List<String> commands = new ArrayList<>(List.of("link set dev lo up"));
        ends.forEach(end -> commands.add("link set dev " + end.device() + " up"));
        if (!node.router()) {
            ends.forEach(end -> setUpHost(end, commands));
            network.gatewayOf(node.name()).stream()
                    .flatMap(gateway -> gateway.addresses().stream())
                    .forEach(gateway -> commands.add("route add default via " + gateway.address()));
        }
        Tools.ip(commands, "-netns", namespace(node.name()));
    }

    private void setUpHost(Attachment end, List<String> commands) {
        for (IpPrefix address : end.addresses()) {
            commands.add("address add " + address + " dev " + end.device()
                    + (address.address().isIpv4() ? "" : " nodad"));
        }
        // A veth leaves TCP's segmentation to hardware, and there is none between a host and a router.
        commands.add("link set dev " + end.device() + " gso_max_segs 1");
    }

    private String namespace(String node) {
        return lab.namespace(node).name();
    }
}
