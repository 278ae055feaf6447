package io.espalier.lab.topology;

import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import java.util.List;
import java.util.Optional;

/**
 * Where a node meets a link.
 *
 * @param name the interface that has the addresses
 * @param device the end of the cable: a router's port, or a host's interface itself
 * @param addresses the first is of the lab's IP version
 */
public record Attachment(String node, String name, String device, String mac, List<IpPrefix> addresses) {
    public Attachment {
        addresses = List.copyOf(addresses);
    }

    public Optional<IpPrefix> address(IpFamily family) {
        return addresses.stream()
                .filter(prefix -> prefix.address().family() == family)
                .findFirst();
    }
}
