package io.espalier.lab.topology;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import java.util.Locale;

/** Addresses by place in the file, each counted from 1. Both IP versions spell the same digits. */
final class AddressPlan {
    static final int MAX_NODES = 250;
    static final int MAX_LINKS = 1000;

    private AddressPlan() {}

    static IpAddress routerId(IpFamily family, int router) {
        return IpAddress.parse((family == IpFamily.IPV4 ? "10.255.0." : "2001:db8:ffff::") + router);
    }

    static IpPrefix onLink(IpFamily family, int link, int member) {
        return IpPrefix.parse(
                family == IpFamily.IPV4
                        ? "10." + link / 256 + "." + link % 256 + "." + member + "/24"
                        : "2001:db8:" + link + "::" + member + "/64");
    }

    static String mac(int link, int member) {
        return String.format(Locale.ROOT, "02:00:00:%02x:%02x:%02x", link / 256, link % 256, member);
    }
}
