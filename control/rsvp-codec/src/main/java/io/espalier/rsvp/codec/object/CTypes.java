package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;

/** Wherever an object has an IPv4 and an IPv6 form, the IPv6 C-Type is the next after the IPv4 one. */
final class CTypes {
    private CTypes() {}

    static int of(IpAddress address, int ipv4CType) {
        return address.isIpv4() ? ipv4CType : ipv4CType + 1;
    }

    static IpFamily family(int cType, int ipv4CType) {
        return cType == ipv4CType ? IpFamily.IPV4 : IpFamily.IPV6;
    }
}
